// Blurs along edges, and never across them.
uniform sampler2D uSource;
in vec2 vUV;
out vec4 oColor;

float brightness(vec2 uv) {
	vec4 c = texture(uSource, uv);
	return dot(c, vec4(0.3, 0.5, 0.2, 1.0));
}

void main() {
	vec2 texel = 1.0 / vec2(textureSize(uSource, 0)), a = 0.5 * texel, b = vec2(a.x, -a.y);
	float rising = brightness(vUV + a) - brightness(vUV - a), falling = brightness(vUV + b) - brightness(vUV - b);
	vec2 along = vec2(falling - rising, rising + falling);
	along = clamp(along / (min(abs(along.x), abs(along.y)) + 0.06), -3.0, 3.0) * texel;
	oColor = 0.25 * (texture(uSource, vUV + 0.17 * along) + texture(uSource, vUV - 0.17 * along) + texture(uSource, vUV + 0.5 * along) + texture(uSource, vUV - 0.5 * along));
}
