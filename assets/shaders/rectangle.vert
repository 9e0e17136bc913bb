#version 330 core
// A rectangle in clip space, as a strip of four vertices with no buffer.

uniform vec2 centre;
uniform vec2 half_size;

out vec2 place;  // From -1 to 1.

void main() {
  place = vec2(gl_VertexID & 1, gl_VertexID >> 1) * 2.0 - 1.0;
  gl_Position = vec4(centre + place * half_size, 0.0, 1.0);
}
