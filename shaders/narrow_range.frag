// One direction of a narrow-range filter on 1 / depth, in which planes are
// linear. Samples count in opposite pairs, so that a slanted surface keeps its
// place. A pair far in front is ignored; one far behind is clamped to the range,
// which rounds the edges.
uniform sampler2D uSource;
uniform vec2 uReach; // the filter's radius in texels at unit depth, along its direction
uniform float uRange; // m
out float oNearness;

void main() {
	ivec2 here = ivec2(gl_FragCoord.xy), last = textureSize(uSource, 0) - 1;
	float center = texelFetch(uSource, here, 0).r;
	if (center == 0.0) discard;
	float range = uRange * center * center, sum = 0.0, weights = 1.0;
	vec2 stride = uReach * center / float(TAPS);
	for (int i = 1; i <= TAPS; i++) {
		ivec2 offset = ivec2(stride * float(i) + 0.5);
		float a = texelFetch(uSource, min(here + offset, last), 0).r, b = texelFetch(uSource, max(here - offset, 0), 0).r;
		float rise = 0.5 * (a + b) - center, x = float(i) / float(TAPS + 1);
		float weight = (1.0 - x * x) * clamp(2.0 - abs(rise) / range, rise < 0.0 ? 0.15 : 0.0, 1.0);
		weight = min(a, b) > 0.0 ? 2.0 * weight : 0.0;
		sum += weight * max(rise, -range);
		weights += weight;
	}
	oNearness = center + sum / weights;
}
