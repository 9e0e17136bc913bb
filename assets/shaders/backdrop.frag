#version 330 core

in vec2 place;

uniform vec3 top;
uniform vec3 bottom;
uniform vec2 heights;  // From where to where of the whole picture this is.

out vec4 pixel;

void main() {
  pixel = vec4(mix(bottom, top, mix(heights.x, heights.y, 0.5 + 0.5 * place.y)), 1.0);
}
