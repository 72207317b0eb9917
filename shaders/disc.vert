// A surface point, as a sprite that holds a disc. It has one normal, so it is lit here.
#include "lit.glsl"
uniform float uSpacing;
uniform vec4 uCut;
layout(location = 0) in vec4 aPoint; // w: radius
layout(location = 1) in vec3 aNormal; // zero for a lone drop
layout(location = 2) in vec3 aAlbedo;
flat out vec4 vColor; // a: 1 for a lone drop
flat out vec4 vDisc; // its slope across the sprite, depth, radius

void main() {
	vec3 view = normalize(aPoint.xyz - uEye), normal = aNormal == vec3(0.0) ? -view : aNormal;
	float facing = -dot(normal, view);
	vec3 place = toMap(aPoint.xyz + 2.0 * uSpacing * normal);
	// Only the inside, seen through a cut, is lit from behind: on the outline that would leave a dark fringe.
	vColor = vec4(toDisplay(lit(aAlbedo, facing < -0.5 ? -normal : normal, view, pastMeshes(place) * pastParticles(place))), aNormal == vec3(0.0));
	gl_Position = toClip(aPoint.xyz);
	gl_PointSize = max(aPoint.w * uPixels.y / (uLens.y * gl_Position.w), 1.5);
	vec3 across = normal + facing * view;
	vDisc = vec4(vec2(dot(across, uRight), -dot(across, uUp)) / (facing < 0.0 ? min(facing, -0.3) : max(facing, 0.3)), gl_Position.w, aPoint.w);
	bool cut = dot(aPoint.xyz, uCut.xyz) > uCut.w;
	if (cut) gl_Position = vec4(0.0, 0.0, 2.0, 1.0);
}
