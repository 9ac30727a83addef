program shapes;
type
  form = (circle, box);
  shape = record
    name: string;
    case kind: form of
      circle: (
        radius: real
      );
      box: (
        width, height: integer
      )
  end;
var
  wheel, door: shape;

function area(s: shape): real;
begin
  case s.kind of
    circle:
      area := pi * sqr(s.radius);
    box:
      area := s.width * s.height
  end
end;

begin
  with wheel do begin
    name := 'wheel';
    kind := circle;
    radius := 1.5
  end;
  with door do begin
    name := 'door';
    kind := box;
    width := 1;
    height := 2
  end;
  writeln(wheel.name:6, area(wheel):6:2);
  writeln(door.name:6, area(door):6:2)
end.
