// The front of an ellipsoid. Blending keeps the greatest of both outputs.
in vec4 vShape; // place in the unit disc, 1 / depth of the middle, and its rise to the front
out vec2 oSplat; // 1 / depth; 1 + texels inside the outline

void main() {
	float square = dot(vShape.xy, vShape.xy);
	vec2 slope = vec2(dot(vShape.xy, dFdx(vShape.xy)), dot(vShape.xy, dFdy(vShape.xy)));
	// The outline is grown by a texel, so that it can be interpolated at full size.
	float inside = 1.0 + (sqrt(square) - square + 1e-4) * inversesqrt(dot(slope, slope) + 1e-12);
	float nearness = vShape.z + vShape.w * sqrt(max(1.0 - square, 0.0));
	oSplat = inside > 0.0 ? vec2(nearness, inside) : vec2(0.0);
}
