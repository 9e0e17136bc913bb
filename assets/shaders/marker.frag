#version 330 core
// A dot in a ring, both with a white rim so that they show on any colour.

in vec2 place;

uniform vec3 ink;

out vec4 pixel;

void main() {
  float radius = length(place);
  float outside = min(abs(radius - 0.76) - 0.08, radius - 0.22);
  float blur = fwidth(radius);
  float inked = 1.0 - smoothstep(-blur / 2.0, blur / 2.0, outside);
  float rimmed = 1.0 - smoothstep(0.1 - blur / 2.0, 0.1 + blur / 2.0, outside);
  pixel = vec4(mix(vec3(1.0), ink, inked), rimmed);
}
