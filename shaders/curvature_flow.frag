// One explicit step of mean curvature flow on the depth (van der Laan et al.
// 2009). Their hundred steps between adjacent texels become a few between
// distant ones.
uniform sampler2D uSource;
uniform vec2 uReach; // the stencil's radius in texels at unit depth, and in m
uniform float uRange; // m
out float oNearness;

ivec2 here, last;
float center;

// heights returns the heights at two opposite texels, in stencil radii. Across an
// outline or a jump in depth, the surface is taken to be straight.
vec2 heights(ivec2 offset) {
	vec2 pair = vec2(texelFetch(uSource, clamp(here + offset, ivec2(0), last), 0).r, texelFetch(uSource, clamp(here - offset, ivec2(0), last), 0).r);
	vec2 rise = (pair - center) / (center * center);
	return min(pair.x, pair.y) > 0.0 && abs(rise.x + rise.y) < 4.0 * uRange ? rise / uReach.y : vec2(0.0);
}

void main() {
	here = ivec2(gl_FragCoord.xy);
	last = textureSize(uSource, 0) - 1;
	center = texelFetch(uSource, here, 0).r;
	if (center == 0.0) discard;
	int k = max(int(uReach.x * center + 0.5), 1);
	vec2 x = heights(ivec2(k, 0)), y = heights(ivec2(0, k)), rising = heights(ivec2(k, k)), falling = heights(ivec2(k, -k));
	float zx = 0.5 * (x.x - x.y), zy = 0.5 * (y.x - y.y), zxy = 0.25 * (rising.x + rising.y - falling.x - falling.y);
	float flow = ((1.0 + zy * zy) * (x.x + x.y) - 2.0 * zx * zy * zxy + (1.0 + zx * zx) * (y.x + y.y)) / (1.0 + zx * zx + zy * zy);
	oNearness = center + 0.2 * flow * uReach.y * center * center;
}
