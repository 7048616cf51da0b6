/* Wherever neighbourhoods are not long and narrow, near nodes merge in pairs, round after round.
 * That halves their density and averages their noise, until the spacing exceeds the thickness. */
#include "curve_skeleton.h"

#include "alloc.h"

enum {
    VOTING_ROUNDS = 12, /* a vote then spans some fifty nodes: more than a corner or a neck */
    FEWEST_THICK = 32   /* fewer nodes cannot tell a thick curve from a winding one */
};

/* A neighbourhood is narrow if at most this share of its variance lies across it, and a place is
 * thin if this share of its neighbourhoods are narrow. Merging loses detail, so it starts only on
 * clear evidence; but once started it goes on until the curve is plain. */
struct standard {
    double across, narrow;
};
static const struct standard for_points = {0.15, 0.3}, for_merged = {0.08, 0.5};

/* The share of a neighbourhood's variance that lies across its longest chord. */
static double variance_across(const struct cloud *cloud, int node)
{
    struct pc_coordinates points = cloud->points;
    const int *near = nearest_to(cloud, node);
    int from = near[cloud->k - 1], to = node;
    for (int i = 0; i < cloud->k; i++)
        if (pc_distance(points, from, near[i]) > pc_distance(points, from, to))
            to = near[i];
    double along = 0, total = 0, chord = dot_of_chords(points, from, to, from, to);
    for (int i = 0; i < cloud->k; i++)
        for (int j = -1; j < i; j++) {
            int a = near[i], b = j < 0 ? node : near[j];
            double dot = dot_of_chords(points, a, b, from, to);
            along += dot * dot / chord;
            total += dot_of_chords(points, a, b, a, b);
        }
    return 1 - along / total;
}

static struct standard standard_of(const struct skeleton *skeleton, int node)
{
    return skeleton->sizes[node] > 1 ? for_merged : for_points;
}

/* Marks the nodes in thick places, and counts them. */
static int find_thick(bool *thick, const struct skeleton *skeleton)
{
    const struct cloud *cloud = &skeleton->cloud;
    int count = cloud->points.count, found = 0;
    float *votes[2] = {pc_alloc(count, sizeof(float)), pc_alloc(count, sizeof(float))};
#pragma omp parallel for
    for (int node = 0; node < count; node++)
        votes[0][node] = cloud->tangents[node] != NONE ||
                         variance_across(cloud, node) < standard_of(skeleton, node).across;
    for (int round = 0; round < VOTING_ROUNDS; round++) {
#pragma omp parallel for
        for (int node = 0; node < count; node++) {
            float sum = 0;
            for (int i = 0; i < cloud->k; i++)
                sum += votes[round % 2][nearest_to(cloud, node)[i]];
            votes[1 - round % 2][node] = sum / (float)cloud->k;
        }
    }
    for (int node = 0; node < count; node++) {
        thick[node] = votes[VOTING_ROUNDS % 2][node] < standard_of(skeleton, node).narrow;
        found += thick[node];
    }
    free(votes[0]);
    free(votes[1]);
    return found;
}

/* Numbers the nodes anew: each thick one shares its number with the nearest that is still single.
 * Returns how many numbers there are. */
static int pair_up(int *numbers, const struct cloud *cloud, const bool *thick)
{
    int count = 0;
    for (int node = 0; node < cloud->points.count; node++) {
        if (numbers[node] != NONE)
            continue;
        numbers[node] = count++;
        for (int i = 0; thick[node] && i < cloud->k; i++) {
            int other = nearest_to(cloud, node)[i];
            if (thick[other] && numbers[other] == NONE) {
                numbers[other] = numbers[node];
                break;
            }
        }
    }
    return count;
}

static void merge_nodes(struct skeleton *skeleton, const int *numbers, int count)
{
    struct pc_coordinates old = skeleton->cloud.points;
    int64_t width = old.dimension;
    double *centres = pc_alloc_zeroed(count * width, sizeof *centres);
    int *sizes = pc_alloc_zeroed(count, sizeof *sizes);
    for (int node = 0; node < old.count; node++) {
        sizes[numbers[node]] += skeleton->sizes[node];
        double share = (double)skeleton->sizes[node] / sizes[numbers[node]];
        double *centre = centres + numbers[node] * width;
        for (int axis = 0; axis < width; axis++)
            centre[axis] += share * (old.at[node * width + axis] - centre[axis]);
    }
    free((void *)old.at);
    free_cloud(&skeleton->cloud);
    free(skeleton->sizes);
    skeleton->sizes = sizes;
    skeleton->cloud = survey_cloud((struct pc_coordinates){centres, count, old.dimension});
}

/* One round. False if there was too little to merge. */
static bool thin_out(struct skeleton *skeleton, int point_count, const int *ends)
{
    int count = skeleton->cloud.points.count, merged = count;
    bool *thick = pc_alloc(count, sizeof *thick);
    int *numbers = pc_alloc_filled(count, NONE), thick_count = find_thick(thick, skeleton);
    for (int i = 0; ends && i < 2; i++)
        thick[skeleton->nodes[ends[i]]] = false;
    if (thick_count >= FEWEST_THICK)
        merged = pair_up(numbers, &skeleton->cloud, thick);
    bool goes_on = count - merged >= FEWEST_THICK / 4;
    if (goes_on) {
        merge_nodes(skeleton, numbers, merged);
        for (int point = 0; point < point_count; point++)
            skeleton->nodes[point] = numbers[skeleton->nodes[point]];
    } else {
        skeleton->is_shapeless = count < point_count && thick_count > count / 2;
    }
    free(numbers);
    free(thick);
    return goes_on;
}

struct skeleton find_skeleton(struct pc_coordinates points, const int *ends)
{
    points.at = pc_alloc_copy(points.at, points.count, (size_t)points.dimension * sizeof(double));
    struct skeleton skeleton = {.cloud = survey_cloud(points),
                                .nodes = pc_alloc(points.count, sizeof(int)),
                                .sizes = pc_alloc_filled(points.count, 1)};
    for (int point = 0; point < points.count; point++)
        skeleton.nodes[point] = point;
    for (bool goes_on = points.count >= FEWEST_THICK; goes_on;)
        goes_on = thin_out(&skeleton, points.count, ends);
    return skeleton;
}

void free_skeleton(struct skeleton *skeleton)
{
    free((void *)skeleton->cloud.points.at);
    free_cloud(&skeleton->cloud);
    free(skeleton->nodes);
    free(skeleton->sizes);
}
