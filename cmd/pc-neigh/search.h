/* Neighbourhoods by distance alone (Floater and Reimers 2001, section 4), nearest first. A
 * duplicate gets one link, to the first point at its place, and no other point links to it. The
 * caller frees each graph with pc_free_graph. */
#ifndef SEARCH_H
#define SEARCH_H

#include "geometry.h"

enum { MOST_NEIGHBOURS = 4096 };

/* The k nearest points, or all others if there are fewer. */
struct pc_graph nearest_neighbours(struct pc_coordinates points, int k);

/* The points closer than `radius` (eq. 4.1). If a ball has more than MOST_NEIGHBOURS, sets
 * `crowded` to its centre and returns no graph; otherwise sets it to -1. */
struct pc_graph ball_neighbours(int *crowded, struct pc_coordinates points, double radius);

/* A radius at which a typical ball holds k points, and nearly every ball a few. */
double suitable_radius(struct pc_coordinates points, int k);

#endif
