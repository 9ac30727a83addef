program queens;
const
  size = 8;
var
  column: array [1..size] of 1..size;
  taken, rising, falling: set of 1..16;
  solved: boolean;

procedure place(row: integer);
  var
    c: integer;
begin
  solved := row > size;
  c := 0;
  while not solved and (c < size) do begin
    inc(c);
    if not ((c in taken) or (row + c in rising) or (size + row - c in falling)) then begin
      column[row] := c;
      taken := taken + [c];
      rising := rising + [row + c];
      falling := falling + [size + row - c];
      place(row + 1);
      taken := taken - [c];
      rising := rising - [row + c];
      falling := falling - [size + row - c]
    end
  end
end;

procedure show;
  var
    row: integer;
begin
  for row := 1 to size do
    writeln('Q':2 * column[row])
end;

begin
  taken := [];
  rising := [];
  falling := [];
  place(1);
  show
end.
