import { geoCentroid, geoEqualEarth, geoPath } from 'd3-geo';
import { feature } from 'topojson-client';
import type { GeometryCollection, Topology } from 'topojson-specification';
import detailed from 'world-atlas/countries-50m.json' with { type: 'json' };
import coarse from 'world-atlas/countries-110m.json' with { type: 'json' };
import type { WorldMap } from '../data.js';
import { countryNumbers } from './countries.js';

const WIDTH = 960;
const ANTARCTICA = '010';

function countriesOf(atlas: unknown): GeoJSON.Feature[] {
  const topology = atlas as Topology<{ countries: GeometryCollection }>;
  return feature(topology, topology.objects.countries).features.filter(({ id }) => id !== ANTARCTICA);
}

/**
 * Natural Earth's outlines, projected here so that the page needs no map library. Returns undefined if none of the lake's
 * countries can be placed.
 */
export function worldMap(countries: readonly string[]): WorldMap | undefined {
  const numbers = countries.map(countryNumbers());
  const indexesOf = (id: unknown): number[] =>
    numbers.flatMap((number, index) => (number && number === id ? index : []));
  const outlines = countriesOf(coarse);
  const world: GeoJSON.FeatureCollection = { type: 'FeatureCollection', features: outlines };
  const draw = geoPath(geoEqualEarth().rotate([-11, 0]).fitWidth(WIDTH, world))
    .digits(1)
    .pointRadius(3.5);
  const dots = countriesOf(detailed)
    .filter(({ id }) => indexesOf(id).length > 0 && !outlines.some((outline) => outline.id === id))
    .map((place): GeoJSON.Feature => ({ ...place, geometry: { type: 'Point', coordinates: geoCentroid(place) } }));
  const shapes = [...outlines, ...dots].map((place) => ({ path: draw(place) ?? '', countries: indexesOf(place.id) }));
  if (shapes.every((shape) => shape.countries.length === 0)) return undefined;
  return { width: WIDTH, height: Math.ceil(draw.bounds(world)[1][1]), shapes };
}
