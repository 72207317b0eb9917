// A premultiplied picture, texel for pixel.
uniform sampler2D uSource;
in vec2 vUV;
out vec4 oColor;

void main() { oColor = texelFetch(uSource, ivec2(vUV * vec2(textureSize(uSource, 0))), 0); }
