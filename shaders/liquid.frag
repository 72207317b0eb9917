// The liquid's shading: refraction, absorption, Fresnel reflection and glints.
#include "gloss.glsl"
#include "layer.glsl"
#include "scenery.glsl"
#include "tone.glsl"
uniform sampler2D uObjects, uObjectDepth;
uniform float uWobble; // m; the path over which objects are refracted
in vec2 vUV;
out vec4 oColor;

// mirroredObject follows a reflected ray across the screen. It returns the object
// that the ray meets, and how sure that is.
vec4 mirroredObject(vec3 from, vec3 direction) {
	const int steps = 20;
	float before = 0.0;
	for (int i = 1; i <= steps; i++) {
		float share = float(i) / float(steps), t = 12.0 * uWobble * share * (0.2 + 0.8 * share);
		vec4 clip = toClip(from + t * direction);
		vec2 uv = 0.5 * clip.xy / clip.w + 0.5;
		float past = clip.w - fromDepthBuffer(textureLod(uObjectDepth, uv, 0.0).r);
		if (past > 0.0 && past < uWobble + 2.0 * (t - before) && clip.w > 0.0) {
			vec4 object = textureLod(uObjects, uv, 0.0);
			return vec4(fromDisplay(object.rgb), object.a * saturate(3.0 - 3.0 * share) * saturate(10.0 * direction.y));
		}
		before = t;
	}
	return vec4(0.0);
}

void main() {
	Hit h = hitAt(vUV);
	float behind = fromDepthBuffer(texelFetch(uObjectDepth, ivec2(gl_FragCoord.xy), 0).r) - h.depth;
	if (behind < 0.0) h.coverage = 0.0;
	behind = max(behind, 0.0);
	vec4 optical = texture(uOptical, vUV);
	vec3 refracted = refract(h.view, h.normal, 0.75);

	// The ground is traced. The ray leaves much as it came, as from a slab, but
	// for the part of its bend that makes a drop a lens.
	vec3 light = scenery(h.point + optical.a * refracted, mix(h.view, refracted, 0.3 + 1.1 * saturate(1.3 - 0.13 * optical.a / uWobble)), true);

	// Objects are known only as the camera sees them, so they are bent less, and
	// not at all where that would show one that is in front.
	vec2 bent = toScreen(h.point + min(min(0.2 * optical.a, uWobble), 2.0 * behind) * refracted);
	float there = fromDepthBuffer(texture(uObjectDepth, bent).r) - h.depth;
	vec4 object = texture(uObjects, there > 0.0 ? bent : vUV);
	behind = there > 0.0 ? there : behind;
	light = mix(light, fromDisplay(object.rgb / max(object.a, 0.01)), object.a);

	// An object's tint starts at once, to show its waterline, and then grows slowly,
	// to leave it its colour.
	vec3 through = exp(-optical.rgb * min((0.5 * behind + 2.5 * uWobble) / (optical.a + 1e-9), 1.0));
	// It also pales, or water in a bowl of the opposite colour would look like mud.
	light = mix(light, vec3(0.6), 0.25 * object.a * (1.0 - min(through.r, min(through.g, through.b))));
	light = mix(4.0 * h.color, light, through);

	// A ray reflected downwards meets more of the liquid as often as the ground.
	vec3 reflected = reflect(h.view, h.normal);
	vec3 mirrored = mirror(reflected, mix(vec3(0.35, 0.42, 0.50), light, 0.5)), glints = sparkle(reflected);
	float share = fresnel(-dot(h.view, h.normal), 0.03);
#ifdef MIRROR
	// Beside the clouds, an object's true reflection would be too faint to see.
	vec4 seen = mirroredObject(h.point, reflected);
	mirrored = mix(mirrored, seen.rgb, seen.a);
	share += 0.18 * seen.a * (1.0 - share);
	glints *= 1.0 - seen.a;
#endif
	light = mix(light, mirrored, share) + glints;
	oColor = h.coverage > 0.0 ? vec4(toDisplay(light), 1.0) * h.coverage : vec4(0.0);
}
