#version 330 core

uniform bool bare;  // There is no face to set the line off, on a light or a dark backdrop.

flat in vec4 colour;

out vec4 pixel;

void main() {
  pixel = vec4(colour.rgb * (bare ? 0.6 : 0.22), min(1.9 * colour.a, 0.9));
}
