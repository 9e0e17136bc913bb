#version 330 core
// Neighbouring parts are hatched in different directions, as on a drawing.

flat in vec4 colour;
flat in uint id;

uniform bool hatched;

out vec4 pixel;

void main() {
  float across = gl_FragCoord.x + (id % 2u == 0u ? gl_FragCoord.y : -gl_FragCoord.y);
  bool on_line = hatched && mod(across + 0.5, 9.0 + 3.0 * float(id % 3u)) < 1.0;
  pixel = vec4(colour.rgb * (on_line ? 0.68 : 1.0), 1.0);
}
