// The convex space to which particles are trimmed: their container, if it is a
// simple one, less the side of the cutting plane that is hidden.
#include "view.glsl"
uniform mat3 uVesselAxes;
uniform vec3 uVesselCenter, uVesselHalf, uVesselRound;
uniform vec4 uCut; // hides where dot(p, xyz) > w

struct Span {
	float near, far;
	vec3 normal; // where the ray enters
};

// insideVessel returns about the nearest point of the vessel.
vec3 insideVessel(vec3 p) { return uVesselCenter + uVesselAxes * clamp((p - uVesselCenter) * uVesselAxes, -uVesselHalf, uVesselHalf); }

// mirroredPath is how much further a ray goes in the liquid because the side
// walls reflect it totally.
float mirroredPath(vec3 from, vec3 direction) {
#ifdef ROUND
	return 0.0;
#else
	vec3 o = (from - uVesselCenter) * uVesselAxes, d = direction * uVesselAxes;
	vec3 inverse = 1.0 / (d + 1e-12), far = abs(inverse) * uVesselHalf - o * inverse;
	vec2 sides = far.xz + uVesselHalf.zx * (1.0 - smoothstep(0.6, 0.8, abs(d.xz)));
	return min(far.y, min(sides.x, sides.y)) - min(far.y, min(far.x, far.z));
#endif
}

Span throughVessel(vec3 from, vec3 direction) {
	vec3 o = (from - uVesselCenter) * uVesselAxes, d = direction * uVesselAxes;
	vec3 inverse = 1.0 / (d + 1e-12), middle = -o * inverse, reach = abs(inverse) * uVesselHalf;
	vec3 near = middle - reach, far = middle + reach;
	Span s = Span(max(near.x, max(near.y, near.z)), min(far.x, min(far.y, far.z)), vec3(0.0));
	s.normal = -sign(d) * step(s.near, near);
#ifdef ROUND
	float a = dot(uVesselRound, d * d) + 1e-12, b = dot(uVesselRound, o * d);
	float square = b * b - a * (dot(uVesselRound, o * o) - 1.0);
	float root = sign(square) * sqrt(abs(square)), entry = (-b - root) / a;
	if (entry > s.near) {
		s.near = entry;
		s.normal = normalize(uVesselRound * (o + entry * d));
	}
	s.far = min(s.far, (root - b) / a);
#endif
	s.normal = uVesselAxes * s.normal;
#ifdef CUT
	float rate = dot(direction, uCut.xyz), crossing = (uCut.w - dot(from, uCut.xyz)) / (rate + 1e-12);
	if (rate >= 0.0) {
		s.far = min(s.far, crossing);
	} else if (crossing > s.near) {
		s.near = crossing;
		s.normal = uCut.xyz;
	}
#endif
	return s;
}
