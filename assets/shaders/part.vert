#version 330 core
// One instance of a mesh. Its rows lead straight into the camera's frame, so single precision is
// enough however far the model is from the origin.

layout(location = 0) in vec3 position;
layout(location = 1) in vec3 normal;
layout(location = 2) in vec4 own_colour;  // No opacity where the file gives the face no colour.
layout(location = 3) in vec4 row_x;
layout(location = 4) in vec4 row_y;
layout(location = 5) in vec4 row_z;
layout(location = 6) in vec4 base;  // The colour for such faces, and the instance's opacity.
layout(location = 7) in vec4 tint;  // Mixed in by its alpha.
layout(location = 8) in uint instance;

uniform mat4 clip_from_view;
uniform vec4 sections[3];  // Planes, positive on the side that is kept.

out vec3 view_point;
out vec3 view_normal;
flat out vec4 colour;
flat out uint id;

invariant gl_Position;

void main() {
  vec4 point = vec4(position, 1.0);
  view_point = vec3(dot(row_x, point), dot(row_y, point), dot(row_z, point));
  view_normal = vec3(dot(row_x.xyz, normal), dot(row_y.xyz, normal), dot(row_z.xyz, normal));
  colour = vec4(mix(mix(base.rgb, own_colour.rgb, own_colour.a), tint.rgb, tint.a), base.a);
  id = instance;
  gl_Position = clip_from_view * vec4(view_point, 1.0);
  gl_ClipDistance[0] = dot(sections[0], vec4(view_point, 1.0));
  gl_ClipDistance[1] = dot(sections[1], vec4(view_point, 1.0));
  gl_ClipDistance[2] = dot(sections[2], vec4(view_point, 1.0));
}
