#version 330 core
// The small parts of a crowd before the backdrop, where nothing else is drawn and so depths do not
// matter.

in vec2 place;

uniform sampler2D colours;
uniform vec3 top;
uniform vec3 bottom;

out vec4 pixel;

void main() {
  vec2 at = 0.5 + 0.5 * place;
  vec4 parts = texture(colours, at);
  pixel = vec4(parts.rgb + (1.0 - parts.a) * mix(bottom, top, at.y), 1.0);
}
