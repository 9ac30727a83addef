"""Turns LLVM's text into a function to call. Only this module imports llvmlite."""

from collections.abc import Callable
from functools import cache, lru_cache
from importlib.util import find_spec
from typing import Any, NamedTuple

_MOST_KEPT = 8
_LONGEST_OPTIMISED = 30_000
"""In lines. Optimising more than this would keep the user waiting."""


class Compiled(NamedTuple):
    run: Callable[[int, int], int]
    engine: object
    """Owns the code, which is freed with it."""


def is_installed() -> bool:
    return find_spec("llvmlite") is not None


@cache
def _llvm() -> Any:
    """None where llvmlite is missing, or cannot work."""
    try:
        from llvmlite import binding

        binding.initialize_native_target()
        binding.initialize_native_asmprinter()
        binding.check_jit_execution()
    except (ImportError, OSError, RuntimeError):
        return None
    return binding


def is_usable() -> bool:
    return _llvm() is not None


@lru_cache(maxsize=_MOST_KEPT)
def compile_text(text: str) -> Compiled:
    import ctypes

    llvm = _llvm()
    level = 2 if text.count("\n") <= _LONGEST_OPTIMISED else 0
    target = llvm.Target.from_default_triple().create_target_machine(opt=level, jit=True)
    module = llvm.parse_assembly(text)
    module.triple, module.data_layout = target.triple, str(target.target_data)
    module.verify()
    if level:
        passes = llvm.create_pass_builder(
            target, llvm.create_pipeline_tuning_options(speed_level=level)
        )
        passes.getModulePassManager().run(module, passes)
    engine = llvm.create_mcjit_compiler(module, target)
    engine.finalize_object()
    signature = ctypes.CFUNCTYPE(ctypes.c_int32, ctypes.c_void_p, ctypes.c_void_p)
    return Compiled(signature(engine.get_function_address("run")), engine)
