#version 330 core
// Studio light that turns with the camera, so that no side of a part is ever dark.

in vec3 view_point;
in vec3 view_normal;
flat in vec4 colour;

uniform bool faceted;  // Coarse meshes have no usable normals.
uniform bool thinned;  // In front of an opaque part, whose colour is not to be muddied.

out vec4 pixel;

void main() {
  vec3 facing = normalize(cross(dFdx(view_point), dFdy(view_point)));
  vec3 normal = faceted ? facing : normalize(view_normal);
  normal *= dot(normal, facing) < 0.0 ? -1.0 : 1.0;

  const vec3 key = vec3(-0.37, 0.63, 0.68);
  const vec3 fill = vec3(0.79, -0.15, 0.59);
  float light = 0.51 + 0.09 * normal.y + 0.36 * max(dot(normal, key), 0.0) +
                0.25 * max(dot(normal, fill), 0.0);

  float gleam = max(dot(normal, vec3(-0.2, 0.34, 0.92)), 0.0);
  gleam *= gleam;
  gleam *= gleam;
  gleam *= gleam;
  float sheen = gleam;  // A broad highlight under the narrow one shows how a dark face curves.
  gleam *= gleam;

  // Black parts are lifted a little, or their shape would not show.
  pixel = vec4(mix(vec3(0.14), vec3(1.0), colour.rgb) * light + 0.05 * sheen + 0.11 * gleam * gleam,
               thinned ? 0.35 * colour.a : colour.a);
}
