#version 330 core

flat in vec4 colour;

out vec4 pixel;

void main() {
  pixel = vec4(colour.rgb * 0.22, min(1.9 * colour.a, 0.9));
}
