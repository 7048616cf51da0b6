/* Noise, and the smoothing that lets stars agree in spite of it. */
#ifndef PC_SHEET_SMOOTH_H
#define PC_SHEET_SMOOTH_H

#include "star.h"

enum { PC_FEWEST_SMOOTHED = 16 }; /* neighbours; fewer give no steady plane in noise */

struct pc_noise {
    int neighbours; /* how many it takes to average the noise out; 0 if that would not help */
    bool is_volume; /* no number of neighbours lies flat */
    int thickest;   /* a point whose neighbours are least flat */
};

struct pc_noise pc_measure_noise(struct pc_points points);

/* Moves each point on to the plane of its k nearest. */
void pc_smooth(struct vec3 *points, int count, int k);

/* How many neighbours to smooth over if the points lie on terraces, and otherwise 0. */
int pc_measure_terraces(struct pc_points points, const struct pc_star *stars);

#endif
