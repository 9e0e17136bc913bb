#version 330 core
// The mean of a pixel's samples. A blit would do the same, but a software driver compiles that anew
// in every run.

uniform sampler2DMS samples;
uniform vec2 corner;  // Where the first of them goes.

out vec4 pixel;

void main() {
  ivec2 at = ivec2(gl_FragCoord.xy - corner);
  pixel = 0.25 * (texelFetch(samples, at, 0) + texelFetch(samples, at, 1) +
                  texelFetch(samples, at, 2) + texelFetch(samples, at, 3));
}
