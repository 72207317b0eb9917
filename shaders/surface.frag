// From the smoothed depth to a surface: its normal, and what lies behind it.
// This is the costly part of the shading, so it runs at the depth's resolution.
#include "vessel.glsl"
#include "sunlight.glsl"
uniform sampler2D uSplats, uSmoothed;
uniform sampler3D uVolume; // how full each of four materials is
uniform vec3 uVolumeLow, uVolumeSize;
uniform float uSpacing;
uniform vec4 uAbsorption[4]; // per colour in 1/m; a: scattering in 1/m
uniform vec4 uAlbedo[4];     // a: glow
uniform vec4 uWaves[10];
uniform vec4 uRippling; // each material's slope
uniform vec4 uHighlight;
in vec2 vUV;
layout(location = 0) out vec4 oSurface; // normal, 1 / depth
layout(location = 1) out vec4 oColor;   // root of a quarter of the light scattered, or of the albedo; coverage
layout(location = 2) out vec4 oDepth;   // optical depth per colour, and the path's length

vec4 fillAt(vec3 p) { return texture(uVolume, (p - uVolumeLow) / uVolumeSize); }
float total(vec4 v) { return v.x + v.y + v.z + v.w; }
vec4 blend(vec4 table[4], vec4 w) { return w.x * table[0] + w.y * table[1] + w.z * table[2] + w.w * table[3]; }

// shares undoes the blur between materials.
vec4 shares(vec4 fill) {
	fill.x += 1e-3;
	fill *= fill;
	fill *= fill;
	return fill / total(fill);
}

// slope is the change in 1 / depth per texel, taken on the side where there is no jump.
float slope(ivec2 here, ivec2 offset, float center) {
	ivec2 last = textureSize(uSmoothed, 0) - 1;
	float after = texelFetch(uSmoothed, min(here + offset, last), 0).r - center;
	float before = center - texelFetch(uSmoothed, max(here - offset, 0), 0).r;
	if (abs(after - before) < 0.5 * uSpacing * center * center) return 0.5 * (after + before);
	float least = abs(after) < abs(before) ? after : before;
	return abs(least) < 0.5 * center ? least : 0.0;
}

vec3 normalAt(ivec2 here, float nearness) {
	vec2 g = vec2(slope(here, ivec2(1, 0), nearness), slope(here, ivec2(0, 1), nearness)) * vec2(textureSize(uSmoothed, 0)) / (2.0 * uLens.xy);
	return -normalize(g.x * uRight + g.y * uUp + (nearness + 1e-9 - dot(g, (2.0 * vUV - 1.0) * uLens.xy)) * uForward);
}

vec3 rippled(vec3 normal, vec3 p, float amount) {
	vec3 tilt = vec3(0.0);
	for (int i = 0; i < 10; i++) {
		tilt += normalize(uWaves[i].xyz) * wave(vec3((dot(uWaves[i].xyz, p) + uWaves[i].w) * 0.159155)).x;
	}
	return normalize(normal - amount * (tilt - normal * dot(tilt, normal)));
}

// gather follows the refracted ray through the volume, front to back.
void gather(vec3 p, vec3 direction, vec4 first, vec3 light) {
	vec3 inverse = 1.0 / (direction + 1e-12);
	vec3 exits = (uVolumeLow + 0.5 * uVolumeSize - p) * inverse + 0.5 * uVolumeSize * abs(inverse);
	float reach = max(min(min(exits.x, exits.y), min(exits.z, throughVessel(p, direction).far)), 0.0);

	// The first spacing counts as full, or drops and sheets would vanish in the blur.
	float skin = min(uSpacing, reach + 0.3 * uSpacing), stride = max(reach - skin, 0.0) / float(STEPS * STEPS);
	vec4 amount = first * skin;
	vec3 optical = vec3(0.0), scattered = vec3(0.0), through = vec3(1.0);
	float path = 0.0;
	for (int i = 0; i <= STEPS; i++) {
		if (i > 0) {
			float n = float(i);
			vec4 fill = fillAt(p + direction * (skin + stride * (n * n - n + 0.5)));
			amount = shares(fill) * saturate(1.5 * total(fill) - 0.25) * stride * (2.0 * n - 1.0);
		}
		vec4 absorption = blend(uAbsorption, amount);
		vec3 depth = absorption.rgb + absorption.a, x = 1.0 + 0.25 * depth * (1.0 + 0.125 * depth);
		vec3 kept = 1.0 / (x * x * x * x); // exp(-depth)
		vec4 albedo = blend(uAlbedo, amount) / (total(amount) + 1e-9);
		scattered += through * (1.0 - kept) * absorption.a / (depth + 1e-9) * albedo.rgb * (light + albedo.a);
		through *= kept;
		optical += depth;
		path += total(amount);
	}
	oColor.rgb = sqrt(0.25 * scattered / max(1.0 - through, 1e-4));
	oDepth = vec4(optical, path);
}

void main() {
	ivec2 here = ivec2(gl_FragCoord.xy);
	vec3 ray = rayAt(vUV), view = normalize(ray);
	float nearness = texelFetch(uSmoothed, here, 0).r;
	float coverage = 0.5 * texelFetch(uSplats, here, 0).g;

	// Where the ray enters the vessel in liquid, the surface is the glass itself.
	Span span = throughVessel(uEye, ray);
	float entry = max(span.near, 2.0 * uLens.z);
	float level = total(fillAt(uEye + entry * ray)) - 0.45;
	float wet = level / (fwidth(level) + 1e-3); // texels below the waterline
	float texel = 2.0 * uLens.y * entry / float(textureSize(uSmoothed, 0).y);
	wet = span.far > entry - 12.0 * texel ? wet : -9.0;
	if (nearness == 0.0 && wet < -1.5) discard;

	vec3 glass = span.near < entry ? -view : span.normal;
	vec3 normal = nearness > 0.0 ? normalAt(here, nearness) : glass;
	float onGlass = nearness > 0.0 ? saturate(0.7 * wet + 0.5) : 1.0;
	nearness = mix(min(nearness, 1.0 / entry), 1.0 / entry, onGlass);
	vec3 p = uEye + ray / nearness;
	vec4 material = shares(fillAt(p - 0.5 * uSpacing * normal * (1.0 - onGlass)));
#ifndef SOLID
	normal = rippled(normal, p, dot(material, uRippling));
#endif
	normal = normalize(mix(normal, glass, onGlass));
	oSurface = vec4(normal, nearness);
	oColor.a = max(coverage, 0.5 + 0.5 * wet);

#ifdef SOLID
	vec4 albedo = blend(uAlbedo, material);
	oColor.rgb = sqrt(albedo.rgb);
	oDepth = vec4(albedo.a, dot(material, uHighlight), 0.0, 0.0);
#else
	// Light wraps around a liquid that scatters it.
	float sun = pastMeshes(toMap(p + 0.5 * uSpacing * normal)) * saturate(0.75 * dot(normal, uSun) + 0.25);
	gather(p, refract(view, normal, 0.75), material, ambient(normal) + 0.25 * saturate(-dot(view, normal)) + sunColor * sun);
#endif
}
