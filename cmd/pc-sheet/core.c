/* Where the surface is flat and all stars agree, the mesh is known without growing it. These
 * triangles are listed on all cores, and growth starts from their border.
 *
 * Work is divided into blocks of a fixed size, so the result does not depend on the threads. */
#include "front.h"
#include "wide.h"

enum { BLOCK = 1 << 14, OUTSIDE = -1 };

/* A point of the core has a label: twice its parent in a tree of its part, plus one if their stars
 * run opposite ways round. A triangle is in the core if its three corners are. */
struct core {
    const struct star *stars;
    int *labels, count, blocks;
    uint16_t *fans, *owned; /* a bit for each triangle in the core, and for those that it lists */
};

static int block_end(const struct core *core, int block)
{
    return block + 1 < core->blocks ? (block + 1) * BLOCK : core->count;
}

static unsigned rotate_down(unsigned bits, int count)
{
    return bits >> 1 | (bits & 1) << (count - 1);
}

/* Bit i is set if the triangle of ring[i] and its successor is in the core. */
static unsigned core_triangles(const struct core *core, int point)
{
    const struct star *star = &core->stars[point];
    unsigned inside = 0;
    for (int i = 0; i < STAR_SIZE; i++)
        inside |= (unsigned)(core->labels[i < star->count ? star->ring[i] : point] != OUTSIDE) << i;
    inside &= (1U << star->count) - 1;
    return inside & rotate_down(inside, star->count);
}

/* Bit i is set if ring[i] comes after the point. */
static unsigned later_points(const struct star *star, int point)
{
    unsigned later = 0;
    for (int i = 0; i < STAR_SIZE; i++)
        later |= (unsigned)(star->ring[i] > point) << i;
    return later;
}

/* Whether the point's triangles are not one fan. */
static bool is_pinched(const struct core *core, int point)
{
    unsigned triangles = core_triangles(core, point);
    unsigned last_of_fans = triangles & ~rotate_down(triangles, core->stars[point].count);
    return triangles == 0 || (last_of_fans & (last_of_fans - 1));
}

static void remove_point(struct core *core, int point, struct pc_ints *pending)
{
    core->labels[point] = OUTSIDE;
    for (int i = 0; i < core->stars[point].count; i++)
        if (core->stars[point].ring[i] != GAP)
            pc_push(pending, core->stars[point].ring[i]);
}

/* Removes pinched points, starting from the pending ones, until the core is a manifold. */
static void remove_pinches(struct core *core, struct pc_ints *pending)
{
    for (int64_t i = 0; i < pending->count; i++) {
        int point = pending->items[i];
        if (core->labels[point] != OUTSIDE && is_pinched(core, point))
            remove_point(core, point, pending);
    }
    pending->count = 0;
}

/* Twice the root, plus one if the point's star runs against the root's. */
static int find_root(int *labels, int point)
{
    int turn = 0;
    for (; labels[point] >> 1 != point; point = labels[point] >> 1) {
        labels[point] = labels[labels[point] >> 1] ^ (labels[point] & 1);
        turn ^= labels[point] & 1;
    }
    return 2 * point + turn;
}

/* False if the two are in one part already, and turned the other way. */
static bool join(int *labels, int a, int b, int turn)
{
    int one = find_root(labels, a), other = find_root(labels, b) ^ turn;
    if (one >> 1 == other >> 1)
        return one == other;
    int low = one < other ? one : other, high = one < other ? other : one;
    labels[high >> 1] = low ^ (high & 1);
    return true;
}

/* Joins a block's points along their edges. Lists as pairs of a point and a place in its ring the
 * edges that leave the block, and those that cannot be oriented. */
static void join_block(struct core *core, int block, struct pc_ints *rest)
{
    for (int point = block * BLOCK; point < block_end(core, block); point++) {
        const struct star *star = &core->stars[point];
        unsigned fan = core->fans[point];
        unsigned edges = fan ? fan | fan << 1 | fan >> (star->count - 1) : 0;
        for (unsigned bits = edges & later_points(star, point); bits; bits &= bits - 1) {
            int place = __builtin_ctz(bits), other = star->ring[place];
            if (other >= block_end(core, block) ||
                !join(core->labels, point, other, star->opposed >> place & 1)) {
                pc_push(rest, point);
                pc_push(rest, place);
            }
        }
    }
}

/* Labels the parts. Where one is not orientable, removes points and lists their neighbours. */
static void orient(struct core *core, struct pc_ints *pending)
{
#pragma omp parallel for schedule(dynamic, thread_share(core->count))
    for (int point = 0; point < core->count; point++)
        core->fans[point] =
            core->labels[point] == OUTSIDE ? 0 : (uint16_t)core_triangles(core, point);
    struct pc_ints *rests = pc_alloc_zeroed(core->blocks, sizeof *rests), twisted = {0};
#pragma omp parallel for schedule(dynamic)
    for (int block = 0; block < core->blocks; block++) {
        for (int point = block * BLOCK; point < block_end(core, block); point++)
            core->labels[point] = core->labels[point] == OUTSIDE ? OUTSIDE : 2 * point;
        join_block(core, block, &rests[block]);
    }
    for (struct pc_ints *rest = rests; rest < rests + core->blocks; free(rest++->items))
        for (int64_t i = 0; i < rest->count; i += 2) {
            int point = rest->items[i], place = rest->items[i + 1];
            const struct star *star = &core->stars[point];
            if (!join(core->labels, point, star->ring[place], star->opposed >> place & 1))
                pc_push(&twisted, point);
        }
    for (int64_t i = 0; i < twisted.count; i++)
        remove_point(core, twisted.items[i], pending);
    free(twisted.items);
    free(rests);
}

/* Makes each label twice the number of its part, plus the turn, and drops the small parts. A parent
 * comes before its children, so one pass does. Returns the number of parts. */
static int number_parts(struct core *core, int least_points)
{
    struct pc_ints sizes = {0};
    int *labels = core->labels, kept = 0;
    for (int point = 0; point < core->count; point++) {
        if (labels[point] == OUTSIDE)
            continue;
        bool is_root = labels[point] >> 1 == point;
        if (is_root)
            pc_push(&sizes, 0);
        labels[point] =
            is_root ? 2 * ((int)sizes.count - 1) : labels[labels[point] >> 1] ^ (labels[point] & 1);
        sizes.items[labels[point] >> 1]++; // NOLINT(clang-analyzer-core.NullDereference)
    }
    for (int part = 0; part < sizes.count; part++)
        sizes.items[part] = sizes.items[part] >= least_points ? kept++ : OUTSIDE;
#pragma omp parallel for
    for (int point = 0; point < core->count; point++)
        if (labels[point] != OUTSIDE) {
            int part = sizes.items[labels[point] >> 1];
            labels[point] = part == OUTSIDE ? OUTSIDE : 2 * part + (labels[point] & 1);
        }
    free(sizes.items);
    return kept;
}

/* Each triangle is listed by its lowest corner. Returns where each point's begin. */
static int *list_triangles(struct pc_mesh *mesh, const struct core *core)
{
    int *starts = pc_alloc(core->count + 1, sizeof *starts);
#pragma omp parallel for schedule(dynamic, thread_share(core->count))
    for (int point = 0; point < core->count; point++) {
        const struct star *star = &core->stars[point];
        unsigned later = later_points(star, point);
        core->owned[point] =
            core->labels[point] == OUTSIDE
                ? 0
                : (uint16_t)(core->fans[point] & later & rotate_down(later, star->count));
        starts[point + 1] = __builtin_popcount(core->owned[point]);
    }
    starts[0] = 0;
    for (int point = 0; point < core->count; point++)
        starts[point + 1] += starts[point];
    mesh->count = starts[core->count];
    mesh->corners = pc_reserve(mesh->corners, &mesh->capacity, mesh->count, 3 * sizeof(int));
    mesh->twins = pc_resize(mesh->twins, mesh->capacity, 3 * sizeof(int));
#pragma omp parallel for schedule(dynamic, thread_share(core->count))
    for (int point = 0; point < core->count; point++) {
        const struct star *star = &core->stars[point];
        int *corners = mesh->corners + 3 * starts[point], turn = core->labels[point] & 1;
        for (unsigned bits = core->owned[point]; bits; bits &= bits - 1, corners += 3) {
            int place = __builtin_ctz(bits);
            corners[0] = point;
            corners[1 + turn] = star->ring[place];
            corners[2 - turn] = star->ring[star_after(star, place)];
        }
    }
    return starts;
}

/* The half-edge from a in the triangle a, b, c. */
static inline int find_listed(const struct core *core, const int *starts, int a, int b, int c)
{
    int from_b = (b < a) & (b < c), from_c = (c < a) & (c < b);
    const int cycle[5] = {a, b, c, a, b}, *listed = cycle + from_b + 2 * from_c;
    int owner = listed[0];
    int place = star_place(&core->stars[owner], listed[1 + (core->labels[owner] & 1)]);
    unsigned earlier = (1U << (place & (LANES - 1))) - 1; /* the stars agree, so it has a place */
    int triangle = starts[owner] + __builtin_popcount(core->owned[owner] & earlier);
    return 3 * triangle + 2 * from_b + from_c;
}

/* Gives the half-edges that leave a point their twins. */
WIDE static void link_fan(struct pc_mesh *mesh, const struct core *core, const int *starts,
                          int point)
{
    const struct star *star = &core->stars[point];
    unsigned triangles = core->fans[point];
    int fan[STAR_SIZE], turn = core->labels[point] & 1;
    for (int i = 0; i < star->count; i++) {
        int ends[2] = {star->ring[i], star->ring[star_after(star, i)]};
        fan[i] = triangles >> i & 1 ? find_listed(core, starts, point, ends[turn], ends[!turn])
                                    : PC_BORDER;
    }
    for (int i = 0; i < star->count; i++) {
        int before = fan[turn ? star_after(star, i) : star_before(star, i)];
        if (fan[i] < 0)
            continue;
        mesh->twins[fan[i]] = before < 0 ? PC_BORDER : pc_previous(before);
        if (before < 0 || mesh->leaving[point] < 0)
            mesh->leaving[point] = fan[i];
    }
}

int lay_core(struct front *front, int least_points)
{
    struct pc_mesh *mesh = front->mesh;
    struct core core = {front->stars,
                        front->parts,
                        mesh->points.count,
                        (mesh->points.count + BLOCK - 1) / BLOCK,
                        pc_alloc(mesh->points.count, sizeof *core.fans),
                        pc_alloc(mesh->points.count, sizeof *core.owned)};
#pragma omp parallel for
    for (int point = 0; point < core.count; point++)
        core.labels[point] =
            core.stars[point].is_plain && !(front->is_late && front->is_late[point]) ? 0 : OUTSIDE;
    struct pc_ints pending = {0};
    for (int point = 0; point < core.count; point++)
        if (core.labels[point] == OUTSIDE)
            remove_point(&core, point, &pending);
    do {
        remove_pinches(&core, &pending);
        orient(&core, &pending);
    } while (pending.count);
    free(pending.items);

    int part_count = number_parts(&core, least_points), *starts = list_triangles(mesh, &core);
#pragma omp parallel for schedule(dynamic, thread_share(core.count))
    for (int point = 0; point < core.count; point++) {
        mesh->leaving[point] = -1;
        if (core.labels[point] != OUTSIDE)
            link_fan(mesh, &core, starts, point);
    }
#pragma omp parallel for
    for (int point = 0; point < core.count; point++)
        core.labels[point] = core.labels[point] == OUTSIDE ? -1 : core.labels[point] / 2;
    free(starts);
    free(core.owned);
    free(core.fans);
    return part_count;
}
