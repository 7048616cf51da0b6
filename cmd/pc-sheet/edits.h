/* Searches in a mesh, and changes to it, that only this tool needs. */
#ifndef EDITS_H
#define EDITS_H

#include "geom/mesh.h"

/* The half-edge from a to b, or -1. */
int half_edge_between(const struct pc_mesh *mesh, int a, int b);

/* The boundary loops, each from its lowest point. */
struct pc_loops find_loops(const struct pc_mesh *mesh);

/* Gives a triangle another number, which no other has. */
void move_triangle(struct pc_mesh *mesh, int triangle, int slot);

/* Moves the last triangle into the place of one to which no other refers any longer. */
void drop_triangle(struct pc_mesh *mesh, int triangle);

/* Turns a triangle over. The mesh is sound again once all of its part are turned. */
void turn_triangle(struct pc_mesh *mesh, int triangle);

/* Merges the inner point that a half-edge leaves into its head. That must repeat no edge. */
void collapse(struct pc_mesh *mesh, int half_edge);

#endif
