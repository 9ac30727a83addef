program dangle;
var
  first, second: ^integer;
begin
  new(first);
  first^ := 7;
  second := first;
  dispose(first);
  new(first);
  first^ := 8;
  { This stops the run. Which step made it wrong? }
  writeln(second^)
end.
