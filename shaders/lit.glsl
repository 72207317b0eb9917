// The shading of all that is opaque.
#include "sunlight.glsl"
#include "tone.glsl"

vec3 lit(vec3 albedo, vec3 normal, vec3 view, vec3 sun) {
	vec3 reflected = reflect(view, normal);
	vec3 light = albedo * (ambient(normal) + 0.3 * saturate(-dot(view, normal)) + sunColor * sun * saturate(dot(normal, uSun)));
	vec3 mirrored = mix(groundLight, 1.5 * skyLight, saturate(3.0 * reflected.y + 0.5));
	return mix(light, mirrored, 0.5 * fresnel(-dot(view, normal), 0.03)) + sunColor * sun * 0.6 * glint(reflected, uSun, 70.0);
}

vec3 highlighted(vec3 light, float amount, float facing) {
	float rim = 1.0 - saturate(facing);
	return light * (1.0 + 0.35 * amount) + amount * vec3(1.0, 0.8, 0.4) * (0.12 + 2.0 * rim * rim * rim);
}
