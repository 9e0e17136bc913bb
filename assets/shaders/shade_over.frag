#version 330 core
// What shade.frag has found, as a factor for the pixel's colour.

uniform sampler2D shades;
uniform vec2 size;  // Of the part of the texture that is in use.

out vec4 pixel;

vec4 around(float right, float up) {
  vec2 place = clamp(gl_FragCoord.xy + vec2(right, up), vec2(0.5), size - 0.5);
  return texture(shades, place / vec2(textureSize(shades, 0)));
}

void main() {
  vec4 own = around(0.0, 0.0);
  vec4 tile = around(-1.5, -1.5) + around(0.5, -1.5) + around(-1.5, 0.5) + around(0.5, 0.5);
  float light = 1.0 - min(0.68 * tile.r / max(tile.b, 0.1), 0.45);
  pixel = vec4(vec3(own.b > 0.5 ? light * (1.0 - 0.42 * own.g) : 1.0), 1.0);
}
