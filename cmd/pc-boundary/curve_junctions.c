/* A junction is a pair of points that are near in space, but far apart along the chains. */
#include "curve_junctions.h"

#include "alloc.h"
#include "order.h"

enum {
    WINDOW = 8,       /* steps on each side that tell the spacing */
    FAR_STEPS = 12,   /* fewer steps apart, two points may be in one tangle of noise */
    FEWEST_POINTS = 3 /* of a chain that counts as a branch */
};

/* The way round is this many times the distance at a corner of 14 degrees. */
static const double far_detour = 8;

/* Two strands that cross have points within 0.71 of the longer of the two steps there. A branch
 * ends a gap short of its stem, and random gaps reach several times their mean. */
static const double crossing_steps = 0.75, passing_spacings = 1.1, ending_spacings = 4;

struct survey {
    const struct cloud *cloud;
    const struct chains *chains;
    int *places;  /* for each point, in chains->points */
    int *owners;  /* for each place: its chain */
    double *arcs; /* for each place: the length of its chain up to there */
};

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
    return steps >= FAR_STEPS && arc > far_detour * distance;
}

/* How far other strands must stay from a place. */
static double clearance(const struct survey *survey, int place)
{
    const double *arcs = survey->arcs;
    int chain = survey->owners[place];
    int first = survey->chains->starts[chain], last = survey->chains->starts[chain + 1] - 1;
    int low = place - WINDOW > first ? place - WINDOW : first;
    int high = place + WINDOW < last ? place + WINDOW : last;
    double spacing = (arcs[high] - arcs[low]) / (high - low);
    if (place == first || place == last)
        return spacing * (survey->chains->is_closed[chain] ? passing_spacings : ending_spacings);
    double step = pc_max(arcs[place] - arcs[place - 1], arcs[place + 1] - arcs[place]);
    return pc_max(passing_spacings * spacing, crossing_steps * step);
}

/* The distance to another strand as a share of the clearance, or 1 if none is that close. */
static double room_at(const struct survey *survey, int place)
{
    const struct cloud *cloud = survey->cloud;
    int point = survey->chains->points[place];
    if (chain_size(survey->chains, survey->owners[place]) < FEWEST_POINTS)
        return 1;
    double needed = clearance(survey, place);
    for (int i = 0; i < cloud->k; i++) {
        int other = nearest_to(cloud, point)[i];
        double distance = pc_distance(cloud->points, point, other);
        if (distance >= needed)
            break;
        if (are_far_apart(survey, place, survey->places[other], distance))
            return distance / needed;
    }
    return 1;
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
