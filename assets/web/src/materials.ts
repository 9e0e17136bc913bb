// The shaders of parts, edges and caps. An instance has its three rows, a tint and an opacity.
import * as THREE from "three";

export const mostSections = 3;

/** All materials share these. A plane cuts away what is on its positive side. */
export const planes = { value: Array.from({ length: mostSections }, () => new THREE.Vector4()) };

const cutting = `
  uniform vec4 planes[${mostSections}];
  varying vec3 world;
  void cut() {
    #ifdef CUTS
    for (int at = 0; at < ${mostSections}; ++at) {
      if (dot(planes[at], vec4(world, 1.0)) > 0.0) discard;
    }
    #endif
  }`;

const placing = `
  attribute vec4 row0, row1, row2, tint, base, own;
  varying vec3 world, facing;
  varying vec4 colour;
  void main() {
    vec4 point = vec4(position, 1.0);
    world = vec3(dot(row0, point), dot(row1, point), dot(row2, point));
    vec3 turned = vec3(dot(row0.xyz, normal), dot(row1.xyz, normal), dot(row2.xyz, normal));
    facing = normalize((viewMatrix * vec4(turned, 0.0)).xyz + 1e-30);
    colour = vec4(mix(mix(base.rgb, own.rgb, own.a), tint.rgb, tint.a), base.a);
    gl_Position = projectionMatrix * viewMatrix * vec4(world, 1.0);
  }`;

const lit = `
  vec3 normal = normalize(facing) * (facing.z < 0.0 ? -1.0 : 1.0);
  float key = max(dot(normal, vec3(-0.32, 0.55, 0.77)), 0.0);
  float gloss = pow(max(dot(normal, vec3(-0.17, 0.29, 0.94)), 0.0), 40.0);
  gl_FragColor = vec4(colour.rgb * (0.4 + 0.46 * key + 0.2 * normal.z) + 0.1 * gloss, colour.a);`;

function material(
  body: string,
  cuts: boolean,
  more: THREE.ShaderMaterialParameters,
): THREE.ShaderMaterial {
  return new THREE.ShaderMaterial({
    uniforms: { planes },
    defines: cuts ? { CUTS: 1 } : {},
    vertexShader: placing,
    fragmentShader: `${cutting} varying vec3 facing; varying vec4 colour; void main() { cut(); ${body} }`,
    side: THREE.DoubleSide,
    ...more,
  });
}

export interface Materials {
  solid: THREE.ShaderMaterial;
  seenThrough: THREE.ShaderMaterial;
  depthOnly: THREE.ShaderMaterial;
  edges: THREE.ShaderMaterial;
}

/** A shader that may discard is slower, so only a view with sections has `cuts`. */
export function materialsFor(cuts: boolean): Materials {
  // Faces are set back a little, so that their edges show.
  const setBack = { polygonOffset: true, polygonOffsetFactor: 1, polygonOffsetUnits: 1 };
  const blended = { transparent: true, depthWrite: false };
  return {
    solid: material(lit, cuts, setBack),
    seenThrough: material(lit, cuts, { ...setBack, ...blended }),
    depthOnly: material("gl_FragColor = colour;", cuts, { ...setBack, colorWrite: false }),
    edges: material("gl_FragColor = vec4(0.3 * colour.rgb, 0.1 + 0.65 * colour.a);", cuts, blended),
  };
}

/** Flips the stencil's lowest bit at each face, which leaves it set where a solid is cut open. */
export function parityMaterial(): THREE.ShaderMaterial {
  const made = material("gl_FragColor = colour;", true, { colorWrite: false, depthTest: false });
  return Object.assign(made, {
    depthWrite: false,
    stencilWrite: true,
    stencilWriteMask: 1,
    stencilZPass: THREE.InvertStencilOp,
  });
}

/** Paints where the stencil is `wanted`, and leaves it at 2. */
export function capMaterial(wanted: 1 | 3): THREE.ShaderMaterial {
  const made = new THREE.ShaderMaterial({
    uniforms: { planes, colour: { value: new THREE.Vector4() } },
    defines: { CUTS: 1 },
    vertexShader: `varying vec3 world;
      void main() {
        world = (modelMatrix * vec4(position, 1.0)).xyz;
        gl_Position = projectionMatrix * viewMatrix * vec4(world, 1.0);
      }`,
    fragmentShader: `${cutting} uniform vec4 colour;
      void main() {
        cut();
        float stripe = mod(gl_FragCoord.x + colour.a * gl_FragCoord.y, 9.0);
        gl_FragColor = vec4(colour.rgb * (colour.a != 0.0 && stripe < 1.5 ? 0.68 : 0.95), 1.0);
      }`,
    side: THREE.DoubleSide,
  });
  const step = wanted === 1 ? THREE.IncrementStencilOp : THREE.DecrementStencilOp;
  return Object.assign(made, {
    stencilWrite: true,
    stencilFunc: THREE.EqualStencilFunc,
    stencilRef: wanted,
    stencilZPass: step,
    stencilZFail: step,
  });
}
