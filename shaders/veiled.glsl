// For what is drawn over the finished picture: how much lies in front of it.
#include "view.glsl"
uniform sampler2D uObjectDepth, uSurface, uOptical;

bool behindObject(float depth) {
	return fromDepthBuffer(texelFetch(uObjectDepth, ivec2(gl_FragCoord.xy), 0).r) < depth;
}

// submerged is how far behind the liquid's surface a depth is; at most 0 in front.
float submerged(float depth) {
	float nearness = texelFetch(uSurface, ivec2(gl_FragCoord.xy / uPixels * vec2(textureSize(uSurface, 0))), 0).w;
	return nearness > 0.0 ? depth - 1.0 / nearness : -depth;
}

// hidden forgives what lies on a surface.
bool hidden(float depth) { return behindObject(0.995 * depth) || submerged(0.975 * depth) > 0.0; }
