// Shadows and caustics. Blending multiplies the backdrop by twice this.
uniform sampler2D uGroundLight;
in vec2 vUV;
out vec4 oColor;

void main() { oColor = vec4(texture(uGroundLight, vUV).rgb, 0.5); }
