/* A junction is a pair of points that are near in space, but far apart along the chains. */
#include "curve_junctions.h"

#include "alloc.h"
#include "order.h"

enum {
    WINDOW = 8,        /* steps on each side that tell the spacing */
    HEADING = 3,       /* steps that tell the direction */
    FAR_STEPS = 12,    /* fewer steps apart, two points may be at one sharp corner */
    TANGLE_STEPS = 24, /* or in one tangle of noise, if neither has a tangent */
    FEWEST_POINTS = 3  /* of a chain that counts as a branch */
};

/* The way round is this many times the distance at a corner of 14 degrees. */
static const double far_detour = 8;

/* Two strands that cross have points within 0.71 of the longer of the two steps there. */
static const double crossing_steps = 0.75, passing_spacings = 1;

/* A strand that ends or turns away may have been heading for another. Random gaps reach several
 * times their mean, and a heading over a few steps is good to about 35 degrees. */
static const double ahead_spacings = 5, ahead_cosine = 0.8;

/* Steps have a heading only if their chord is this share of their length. */
static const double straightness = 0.9;

struct survey {
    const struct cloud *cloud;
    const struct chains *chains;
    int *places;  /* for each point, in chains->points */
    int *owners;  /* for each place: its chain */
    double *arcs; /* for each place: the length of its chain up to there */
};

static int clamp(int value, int low, int high)
{
    return value < low ? low : value > high ? high : value;
}

static bool are_far_apart(const struct survey *survey, int a, int b, double distance)
{
    const struct chains *chains = survey->chains;
    int chain = survey->owners[a], steps = abs(a - b);
    if (survey->owners[b] != chain)
        return chain_size(chains, survey->owners[b]) >= FEWEST_POINTS;
    double arc = fabs(survey->arcs[a] - survey->arcs[b]);
    if (chains->is_closed[chain] && 2 * steps > chain_size(chains, chain)) {
        steps = chain_size(chains, chain) - steps;
        arc = survey->arcs[chains->starts[chain + 1] - 1] - arc + distance;
    }
    const int *tangents = survey->cloud->tangents;
    bool is_ragged = tangents[chains->points[a]] == NONE && tangents[chains->points[b]] == NONE;
    return steps >= (is_ragged ? TANGLE_STEPS : FAR_STEPS) && arc > far_detour * distance;
}

/* Whether the chain, on its way from the place `behind` to `place`, heads for a point. */
static bool heads_for(const struct survey *survey, int behind, int place, int target)
{
    struct pc_coordinates points = survey->cloud->points;
    int from = survey->chains->points[behind], to = survey->chains->points[place];
    double chord = pc_distance(points, from, to);
    return chord > straightness * fabs(survey->arcs[place] - survey->arcs[behind]) &&
           dot_of_chords(points, from, to, to, target) >
               ahead_cosine * chord * pc_distance(points, to, target);
}

/* The distance to another strand, as a share of what is safe; or 1 if none is that close. */
static double room_at(const struct survey *survey, int place)
{
    const struct cloud *cloud = survey->cloud;
    const double *arcs = survey->arcs;
    int chain = survey->owners[place], point = survey->chains->points[place];
    int first = survey->chains->starts[chain], last = survey->chains->starts[chain + 1] - 1;
    if (last - first + 1 < FEWEST_POINTS)
        return 1;
    int low = clamp(place - WINDOW, first, last), high = clamp(place + WINDOW, first, last);
    double spacing = (arcs[high] - arcs[low]) / (high - low);
    double step = pc_max(arcs[place] - arcs[clamp(place - 1, first, last)],
                         arcs[clamp(place + 1, first, last)] - arcs[place]);
    double beside = pc_max(passing_spacings * spacing, crossing_steps * step), room = 1;
    for (int i = 0; i < cloud->k; i++) {
        int other = nearest_to(cloud, point)[i];
        double distance = pc_distance(cloud->points, point, other);
        if (!are_far_apart(survey, place, survey->places[other], distance))
            continue;
        bool is_ahead = heads_for(survey, clamp(place - HEADING, first, last), place, other) ||
                        heads_for(survey, clamp(place + HEADING, first, last), place, other);
        room = pc_min(room, distance / (is_ahead ? ahead_spacings * spacing : beside));
    }
    return room;
}

/* Marks the points near a point and near those, so that one junction is counted once. */
static void mark_around(bool *is_marked, const struct cloud *cloud, int point)
{
    for (int i = 0; i < cloud->k; i++)
        for (int j = 0; j < cloud->k; j++)
            is_marked[nearest_to(cloud, nearest_to(cloud, point)[i])[j]] = true;
}

struct junctions find_junctions(const struct cloud *cloud, const struct chains *chains)
{
    int count = cloud->points.count;
    struct survey survey = {cloud, chains, pc_invert_order(chains->points, count),
                            pc_alloc(count, sizeof(int)), pc_alloc_zeroed(count, sizeof(double))};
    for (int chain = 0; chain < chains->count; chain++)
        for (int place = chains->starts[chain]; place < chains->starts[chain + 1]; place++) {
            survey.owners[place] = chain;
            if (place > chains->starts[chain])
                survey.arcs[place] =
                    survey.arcs[place - 1] +
                    pc_distance(cloud->points, chains->points[place - 1], chains->points[place]);
        }
    struct junctions junctions = {0, NONE};
    bool *is_marked = pc_alloc_zeroed(count, sizeof *is_marked);
    double least = 1;
    for (int place = 0; place < count; place++) {
        int point = chains->points[place];
        double room = room_at(&survey, place);
        if (room == 1)
            continue;
        junctions.count += !is_marked[point];
        mark_around(is_marked, cloud, point);
        if (room < least) {
            least = room;
            junctions.tightest = point;
        }
    }
    free(is_marked);
    free(survey.places);
    free(survey.owners);
    free(survey.arcs);
    return junctions;
}
