"""A program in a pseudo-terminal, with an emulated screen. The benchmarks use it too."""

import fcntl
import os
import pty
import select
import struct
import subprocess
import termios
import time

import pyte


class Terminal:
    def __init__(self, command, columns=80, rows=24):
        self.screen = pyte.Screen(columns, rows)
        self.screen.write_process_input = self.send
        self.stream = pyte.ByteStream(self.screen)
        self.master, slave = pty.openpty()
        fcntl.ioctl(slave, termios.TIOCSWINSZ, struct.pack("HHHH", rows, columns, 0, 0))
        size = {"COLUMNS": str(columns), "LINES": str(rows)}
        self.process = subprocess.Popen(
            command,
            stdin=slave,
            stdout=slave,
            stderr=slave,
            env={**os.environ, **size, "TERM": "xterm-256color", "PYTHONUTF8": "1"},
            start_new_session=True,
            preexec_fn=lambda: fcntl.ioctl(0, termios.TIOCSCTTY, 0),
        )
        os.close(slave)

    def __enter__(self):
        return self

    def __exit__(self, *error):
        self.process.kill()
        self.process.wait()
        os.close(self.master)

    @property
    def text(self):
        return "\n".join(self.screen.display)

    def send(self, keys):
        os.write(self.master, keys.encode())

    def read(self, seconds):
        """The bytes that come next, if any do within that time. They go to the screen."""
        try:
            ready = select.select([self.master], [], [], seconds)[0]
            data = os.read(self.master, 1 << 16) if ready else b""
        except OSError:
            return b""
        self.stream.feed(data)
        return data

    def wait_until(self, condition):
        deadline = time.monotonic() + 60
        while not condition():
            assert time.monotonic() < deadline, self.text
            self.read(0.05)

    def wait_for(self, text, times=1):
        self.wait_until(lambda: self.text.count(text) >= times)

    def exit_status(self):
        self.wait_until(lambda: self.process.poll() is not None)
        return self.process.returncode
