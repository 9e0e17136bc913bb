#version 330 core

in vec2 place;

uniform vec3 top;
uniform vec3 bottom;

out vec4 pixel;

void main() {
  pixel = vec4(mix(bottom, top, 0.5 + 0.5 * place.y), 1.0);
}
