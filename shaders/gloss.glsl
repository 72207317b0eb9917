// What a wet surface reflects.
#include "sky.glsl"

// mirror is what a liquid reflects: the sky, or below the horizon the given light.
vec3 mirror(vec3 reflected, vec3 below) { return mix(below, sky(reflected), saturate(8.0 * reflected.y + 1.0)); }

// The sun is mostly behind the camera, so a second lamp faces it, to make waves sparkle.
// Where the surface bends within a pixel, the glints are spread, or they would flicker.
vec3 sparkle(vec3 reflected) {
	vec3 change = fwidth(reflected);
	vec2 kept = 1.0 / (1.0 + vec2(200.0, 900.0) * 0.15 * dot(change, change));
	const vec3 backLamp = normalize(toBackLamp);
	return sunColor * 6.0 * (kept.x * glint(reflected, uSun, 200.0 * kept.x) + 0.04 * glint(reflected, uSun, 12.0) + kept.y * glint(reflected, backLamp, 900.0 * kept.y));
}
