program sum;
var
  a: array [1..4] of integer;
  i, n, total: integer;
begin
  read(n);
  total := 0;
  for i := 1 to n do
  begin
    read(a[i]);
    total := total + a[i]
  end;
  writeln(total:1)
end.
