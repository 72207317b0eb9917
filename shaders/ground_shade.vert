// The square of ground that the light maps cover.
#include "sunlight.glsl"
out vec2 vUV;

void main() {
	vUV = vec2(gl_VertexID & 1, gl_VertexID >> 1);
	gl_Position = toClip(uMapCorner + vec3(vUV.x, 0.0, vUV.y) / uMapScale.x);
}
