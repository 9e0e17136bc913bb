#version 330 core
// Neighbouring parts are hatched in different directions, as on a drawing.

flat in vec4 colour;
flat in uint id;

uniform bool hatched;
uniform vec2 corner;  // Of the target, in the whole picture.

out vec4 pixel;

void main() {
  vec2 at = gl_FragCoord.xy + corner;
  float across = at.x + (id % 2u == 0u ? at.y : -at.y);
  bool on_line = hatched && mod(across + 0.5, 9.0 + 3.0 * float(id % 3u)) < 1.0;
  pixel = vec4(colour.rgb * (on_line ? 0.68 : 1.0), 1.0);
}
