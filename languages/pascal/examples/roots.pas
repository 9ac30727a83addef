program roots;

function cubic(x: real): real;
begin
  cubic := x * x * x - 2
end;

{ f must be below 0 at low, and above it at high. }
function root(function f(x: real): real; low, high: real): real;
  var
    middle: real;
begin
  repeat
    middle := (low + high) / 2;
    if f(middle) < 0 then
      low := middle
    else
      high := middle
  until high - low < 0.0001;
  root := middle
end;

begin
  writeln('The cube root of 2 is near ', root(cubic, 0, 2):1:3)
end.
