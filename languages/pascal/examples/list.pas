program list;
type
  link = ^cell;
  cell = record
    value: integer;
    next: link
  end;
var
  head, old: link;
  i: integer;

{ Puts n before the first cell that is larger. }
procedure add(var rest: link; n: integer);
  var
    fresh: link;
begin
  if (rest <> nil) and (rest^.value < n) then
    add(rest^.next, n)
  else begin
    new(fresh);
    fresh^.value := n;
    fresh^.next := rest;
    rest := fresh
  end
end;

begin
  head := nil;
  for i := 1 to 5 do
    add(head, i * 7 mod 11);
  while head <> nil do begin
    write(head^.value:3);
    old := head;
    head := head^.next;
    dispose(old)
  end;
  writeln
end.
