program guess;
var
  low, high, middle: integer;
  answer: char;
begin
  writeln('Think of a number from 1 to 100.');
  low := 1;
  high := 100;
  while low < high do begin
    middle := (low + high) div 2;
    write('Is it above ', middle:1, '? (y or n) ');
    readln(answer);
    if answer in ['y', 'Y'] then
      low := middle + 1
    else
      high := middle
  end;
  writeln('It is ', low:1, '.')
end.
