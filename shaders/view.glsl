// The camera. Rays have unit length along uForward, so that a distance along
// one is a depth.
uniform vec3 uEye, uRight, uUp, uForward;
uniform vec4 uLens; // tangents of the half-angles, near, far
uniform vec2 uPixels;

vec3 rayAt(vec2 uv) {
	vec2 p = (2.0 * uv - 1.0) * uLens.xy;
	return uForward + p.x * uRight + p.y * uUp;
}

vec4 toClip(vec3 world) {
	vec3 p = world - uEye;
	float depth = dot(p, uForward), near = uLens.z, far = uLens.w;
	return vec4(vec2(dot(p, uRight), dot(p, uUp)) / uLens.xy, (depth * (far + near) - 2.0 * far * near) / (far - near), depth);
}

vec2 toScreen(vec3 world) {
	vec4 clip = toClip(world);
	return 0.5 * clip.xy / clip.w + 0.5;
}

float fromDepthBuffer(float z) { return uLens.z * uLens.w / (uLens.w - z * (uLens.w - uLens.z)); }
float toDepthBuffer(float depth) { return (1.0 - uLens.z / depth) * uLens.w / (uLens.w - uLens.z); }

float saturate(float x) { return clamp(x, 0.0, 1.0); }
