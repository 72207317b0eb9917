// The legend's colours.
uniform sampler2D uRamp;
uniform vec2 uRange; // the lowest value, and 1 / the span

vec3 ramp(float value) {
	vec3 shown = texture(uRamp, vec2((value - uRange.x) * uRange.y, 0.5)).rgb;
	return shown * shown;
}
