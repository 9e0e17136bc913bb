#version 330 core
// Which instance is here, counted from 1, and how far ahead of the camera.

in vec3 view_point;
flat in uint id;

out uvec2 found;

void main() {
  found = uvec2(id + 1u, floatBitsToUint(-view_point.z));
}
