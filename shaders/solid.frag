// Solid particles, as one opaque surface.
#include "layer.glsl"
#include "lit.glsl"
uniform float uSpacing;
in vec2 vUV;
out vec4 oColor;

void main() {
	Hit h = hitAt(vUV);
	if (h.coverage < 0.5) discard;
	vec2 extra = texture(uOptical, vUV).rg; // glow, highlight
	vec3 place = toMap(h.point + uSpacing * (h.normal + uSun));
	vec3 light = lit(h.color, h.normal, h.view, pastMeshes(place) * pastParticles(place)) + h.color * extra.r;
	oColor = vec4(toDisplay(highlighted(light, extra.g, -dot(h.view, h.normal))), 1.0);
	gl_FragDepth = toDepthBuffer(h.depth);
}
