#version 330 core
// From the depth of the opaque parts: how much of the room's light reaches each pixel (red), and
// how dark the outline is there (green). Blue says whether a part is there at all.
//
// Each of four lines across the pixel has a horizon on both its sides. On a flat face, however it
// is tilted, the sines of their elevations cancel. In a crease they add up, and hide that share of
// the sky.

uniform sampler2D depths;
uniform vec4 distance_from_depth;  // The distance ahead of the eye is (x d + y) / (z d + w).
uniform vec2 pixel_from_distance;  // A pixel's size at a distance t is x t + y.
uniform vec2 corner;               // Of the target, in the whole picture.
uniform vec2 size;                 // Of the part of the target that is in use.
uniform float reach;               // How far a line runs to each side, in pixels.

out vec4 pixel;

float depth_at(vec2 place) {
  return texelFetch(depths, ivec2(clamp(place, vec2(0.5), size - 0.5)), 0).r;
}

void main() {
  vec2 place = gl_FragCoord.xy;
  float depth = depth_at(place);

  // Depth is linear on the screen across a flat face. This turns its steps into pixels.
  vec4 m = distance_from_depth;
  float below = m.z * depth + m.w;
  float ahead = (m.x * depth + m.y) / below;
  float pixels_a_depth =
      (m.x * m.w - m.y * m.z) / (below * below * dot(pixel_from_distance, vec2(ahead, 1.0)));

  // Each pixel of a 4 by 4 tile has lines of its own, and shade_over.frag takes their mean.
  ivec2 tile = ivec2(place + corner) & 3;
  float scatter = 0.618 * float(tile.y * 4 + tile.x);
  float turn = (float(tile.x * 4 + tile.y) + 0.5) * (3.14159 / 64.0);
  vec2 way = vec2(cos(turn), sin(turn));
  float hidden = 0.0;
  for (int line = 0; line < 4; ++line) {
    float share = fract(scatter + 0.25 * float(line));
    vec2 offset = round(way * (1.5 + (reach - 1.5) * share * sqrt(share)));
    vec2 heights = (depth - vec2(depth_at(place + offset), depth_at(place - offset))) * pixels_a_depth;
    vec2 sines = heights * inversesqrt(heights * heights + dot(offset, offset));

    // A part far in front casts no shade.
    float nearness = 1.0 - smoothstep(1.5 * reach, 5.0 * reach, max(heights.x, heights.y));
    hidden += max(sines.x + sines.y - 0.08, 0.0) * nearness;
    way = vec2(way.x - way.y, way.x + way.y) * 0.70711;
  }

  // An outline runs where the next pixel is much further away than the slope would have it.
  vec4 drops = (vec4(depth_at(place + vec2(1, 0)), depth_at(place - vec2(1, 0)),
                     depth_at(place + vec2(0, 1)), depth_at(place - vec2(0, 1))) - depth) * pixels_a_depth;
  vec2 steps = smoothstep(3.0, 9.0, drops.xz + drops.yw);

  pixel = depth < 1.0 ? vec4(hidden / 4.0, min(length(steps), 1.0), 1.0, 1.0) : vec4(0.0);
}
