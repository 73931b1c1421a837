import { geoCentroid, geoEqualEarth, geoPath } from 'd3-geo';
import { feature } from 'topojson-client';
import type { GeometryCollection, Topology } from 'topojson-specification';
import detailed from 'world-atlas/countries-50m.json' with { type: 'json' };
import coarse from 'world-atlas/countries-110m.json' with { type: 'json' };
import type { WorldMap } from '../data.js';
import { countryNumbers } from './countries.js';

const WIDTH = 960;
const ANTARCTICA = '010';

function countriesOf(atlas: unknown, isWanted: (id: unknown) => boolean): GeoJSON.Feature[] {
  const topology = atlas as Topology<{ countries: GeometryCollection }>;
  const geometries = topology.objects.countries.geometries.filter(({ id }) => id !== ANTARCTICA && isWanted(id));
  return feature(topology, { type: 'GeometryCollection', geometries }).features;
}

/**
 * Natural Earth's outlines, projected here so that the page needs no map library. Returns undefined if none of the lake's
 * countries can be placed.
 */
export function worldMap(countries: readonly string[]): WorldMap | undefined {
  const numbers = countries.map(countryNumbers());
  const indexesOf = (id: unknown): number[] =>
    numbers.flatMap((number, index) => (number && number === id ? index : []));
  const outlines = countriesOf(coarse, () => true);
  const world: GeoJSON.FeatureCollection = { type: 'FeatureCollection', features: outlines };
  const draw = geoPath(geoEqualEarth().rotate([-11, 0]).fitWidth(WIDTH, world))
    .digits(1)
    .pointRadius(3.5);
  const isTooSmall = (id: unknown): boolean =>
    indexesOf(id).length > 0 && !outlines.some((outline) => outline.id === id);
  const dots = countriesOf(detailed, isTooSmall).map(
    (place): GeoJSON.Feature => ({ ...place, geometry: { type: 'Point', coordinates: geoCentroid(place) } }),
  );
  const shapes = [...outlines, ...dots].map((place) => ({ path: draw(place) ?? '', countries: indexesOf(place.id) }));
  if (shapes.every((shape) => shape.countries.length === 0)) return undefined;
  return { width: WIDTH, height: Math.ceil(draw.bounds(world)[1][1]), shapes };
}
