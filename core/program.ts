import { productName, version } from '../package.json';

export const PROGRAM = { name: productName, version };
