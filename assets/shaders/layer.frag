#version 330 core
// The small parts of a crowd, which the processor has painted.

in vec2 place;

uniform sampler2D colours;  // Multiplied by their alpha.
uniform sampler2D nearness;
uniform vec2 depth_from_nearness;

out vec4 pixel;

void main() {
  vec2 at = 0.5 + 0.5 * place;
  pixel = texture(colours, at);
  float near = texture(nearness, at).r;
  gl_FragDepth = near > 0.0 ? dot(depth_from_nearness, vec2(near, 1.0)) : 1.0;
}
