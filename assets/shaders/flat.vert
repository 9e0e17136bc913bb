#version 330 core
// Points that are in the camera's frame already: section caps, their outlines, dimension lines.

layout(location = 0) in vec3 position;

uniform mat4 clip_from_view;
uniform vec4 sections[3];
uniform vec3 ink;
uniform uint instance;

out vec3 view_point;
flat out vec4 colour;
flat out uint id;

invariant gl_Position;

void main() {
  view_point = position;
  colour = vec4(ink, 1.0);
  id = instance;
  gl_Position = clip_from_view * vec4(position, 1.0);
  gl_ClipDistance[0] = dot(sections[0], vec4(position, 1.0));
  gl_ClipDistance[1] = dot(sections[1], vec4(position, 1.0));
  gl_ClipDistance[2] = dot(sections[2], vec4(position, 1.0));
}
