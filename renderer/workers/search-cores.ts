const cores = navigator.hardwareConcurrency || 1;

/** One core is left to the window, unless that would halve the search's speed. */
export const SEARCH_CORES = cores > 2 ? cores - 1 : cores;
