#include "marks.h"

#include "geom/heap.h"

#include <stdio.h>
#include <string.h>

/* In letter heights. Marks are a hand's breadth apart if letters are the usual 3 mm. */
static const double mark_spacing = 22, tick_depth = 0.8, ring_radius = 0.25, label_height = 3;

/* Round a word, in its own height. */
static const double word_margin = 0.25;

/* Two sides face each other if their normals are within 60 degrees of opposite. In a wider angle
 * the cutting line comes close enough to the corner. */
static const double facing_cosine = -0.5;

/* In steps along a side: middles that are farther apart belong to different slashes. */
static const double longest_hop = 2.5;

enum { FEWEST_MARKS = 2 }; /* which fix a piece's place and its way round */

/* A number is at most this share of its seam's length high. */
static const double number_share = 0.25;

enum { ALPHABET = 26, RING_SIDES = 12 };

/* Half the size of a word, with its margin. */
static struct vec2 reach_of(struct word word)
{
    return (struct vec2){word.height * (LETTER_WIDTH * (double)strlen(word.text) / 2 + word_margin),
                         word.height * (0.5 + word_margin)};
}

/* How far a point is from the piece's words, and from a line so far outside its border. */
static double room_at(const struct sketch *sketch, const struct piece *piece, struct vec2 point,
                      double outside)
{
    double room = depth_of(&piece->shape, point) + outside;
    for (int i = 0; i < piece->words.count; i++) {
        struct word word = sketch->words[piece->words.items[i]];
        struct vec2 reach = reach_of(word), offset = vec2_sub(point, word.centre);
        room = pc_min(room, pc_max(fabs(offset.x) - reach.x, fabs(offset.y) - reach.y));
    }
    return room;
}

/* The least room round the word's middle and ends, less what it needs. */
static double spare_room(const struct sketch *sketch, const struct piece *piece, struct word word,
                         double outside)
{
    struct vec2 reach = reach_of(word), along = {pc_max(reach.x - reach.y, 0), 0};
    double room = INFINITY;
    for (int end = -1; end <= 1; end++)
        room = pc_min(
            room, room_at(sketch, piece, vec2_add(word.centre, vec2_scale(along, end)), outside));
    return room - reach.y;
}

/* One side of a mark. */
struct tick {
    struct piece *piece;
    struct vec2 at, inwards;
    double reach; /* outwards, through the allowance, as far as that is the side's own */
    struct word word;
    double spare; /* the room round the word; negative if it runs into something */
};

static struct tick find_tick(struct garment garment, const struct stitch *stitch, int side,
                             double share)
{
    const int *ends = stitch->ends[side];
    struct piece *piece = &garment.pieces[garment.piece_of[ends[0]]];
    struct vec2 from = garment.flat[ends[0]], to = garment.flat[ends[1]];
    struct vec2 at = vec2_mix(from, to, share);
    struct vec2 out =
        stitch->has_piece_on_left[side] ? right_normal(from, to) : right_normal(to, from);
    struct contact foot = nearest_contact(&piece->shape, at);
    /* The edge itself may be too short to have a steady direction. */
    struct vec2 steady =
        right_normal(piece->shape.at[foot.side], end_of_side(&piece->shape, foot.side));
    out = vec2_dot(steady, out) > 0 ? steady : out;
    double reach = outer_disc(&piece->shape, foot.at, out, garment.allowance).distance;
    return (struct tick){piece, at, vec2_scale(out, -1), reach, .spare = -INFINITY};
}

/* At the tick's inner end if there is room; else beside it; else smaller; and last in the
 * allowance. */
static void place_number(struct tick *tick, const struct sketch *sketch, struct word word)
{
    static const double scales[] = {1, 0.75, 0.5, 0.5}, slides[] = {0, 1, -1};
    struct vec2 inwards = tick->inwards, along = {inwards.y, -inwards.x};
    double tallest = word.height;
    for (int i = 0; i < 12 && tick->spare < 0; i++) {
        bool is_outside = i >= 9;
        word.height = pc_min(scales[i / 3] * sketch->letter, tallest);
        struct vec2 reach = reach_of(word);
        double slide = slides[i % 3] * (reach.x * fabs(along.x) + reach.y * fabs(along.y));
        double depth = reach.x * fabs(inwards.x) + reach.y * fabs(inwards.y);
        depth += is_outside ? -tick->reach : (i % 3 ? word_margin : tick_depth) * word.height;
        word.centre =
            vec2_add(tick->at, vec2_add(vec2_scale(inwards, depth), vec2_scale(along, slide)));
        double spare = spare_room(sketch, tick->piece, word, is_outside ? 1.1 * tick->reach : 0);
        if (spare > tick->spare) {
            tick->spare = spare;
            tick->word = word;
        }
    }
}

static void take_room(struct sketch *sketch, const struct tick *tick)
{
    pc_push(&tick->piece->words, sketch->word_count);
    add_word(sketch, tick->word);
}

/* A mark whose number would run into another on either side is left out, unless a piece would then
 * have too few to be joined by. */
static void add_mark(struct sketch *sketch, struct garment garment, const struct stitch *stitch,
                     double share, struct word word)
{
    struct tick ticks[2];
    bool is_needed = false;
    for (int side = 0; side < 2; side++) {
        ticks[side] = find_tick(garment, stitch, side, share);
        is_needed |= ticks[side].piece->words.count < FEWEST_MARKS;
        place_number(&ticks[side], sketch, word);
        take_room(sketch, &ticks[side]);
    }
    bool stays = is_needed || (ticks[0].spare >= 0 && ticks[1].spare >= 0);
    for (const struct tick *tick = ticks; tick < ticks + 2; tick++) {
        if (!stays) {
            tick->piece->words.count--;
            sketch->word_count--;
            continue;
        }
        start_stroke(sketch, MARK);
        add_flat_point(
            sketch, vec2_add(tick->at, vec2_scale(tick->inwards, tick_depth * tick->word.height)));
        add_flat_point(sketch, vec2_sub(tick->at, vec2_scale(tick->inwards, tick->reach)));
    }
}

static double length_of(struct garment garment, const struct stitch *stitch)
{
    return vec2_distance(garment.flat[stitch->ends[0][0]], garment.flat[stitch->ends[0][1]]);
}

static double seam_length(struct garment garment, const struct stitch *stitches, int count)
{
    double length = 0;
    for (int i = 0; i < count; i++)
        length += length_of(garment, &stitches[i]);
    return length;
}

static void mark_seam(struct sketch *sketch, struct garment garment, const struct stitch *stitches,
                      int count)
{
    double length = seam_length(garment, stitches, count), passed = 0;
    int marks = (int)pc_min(ceil(length / (mark_spacing * sketch->letter)), ALPHABET);
    for (int mark = 0, i = 0; mark < marks; mark++) {
        double wanted = length * (mark + 0.5) / marks;
        for (; i + 1 < count && passed + length_of(garment, &stitches[i]) < wanted; i++)
            passed += length_of(garment, &stitches[i]);
        struct word word = {.layer = NUMBER,
                            .height = pc_max(number_share * length, sketch->letter / 2)};
        snprintf(word.text, sizeof word.text, "%u%c", (unsigned)stitches->seam + 1,
                 marks > 1 ? 'a' + mark : '\0');
        add_mark(sketch, garment, &stitches[i],
                 (wanted - passed) / length_of(garment, &stitches[i]), word);
    }
}

static void add_ring(struct sketch *sketch, struct vec2 centre)
{
    start_stroke(sketch, MARK);
    for (int i = 0; i < RING_SIDES; i++) {
        struct vec2 ray = {cos(2 * PC_PI * i / RING_SIDES), sin(2 * PC_PI * i / RING_SIDES)};
        add_flat_point(sketch, vec2_add(centre, vec2_scale(ray, ring_radius * sketch->letter)));
    }
    close_stroke(sketch);
}

static int compare_ints(const void *first, const void *second)
{
    return *(const int *)first - *(const int *)second;
}

void mark_seams(struct sketch *sketch, struct garment garment, struct seams seams)
{
    struct pc_ints ends = {0};
    struct pc_heap longest = {0};
    for (int first = 0, end; first < seams.count; first = end) {
        end = end_of_seam(seams, first);
        double length = seam_length(garment, seams.stitches + first, end - first);
        if (length > sketch->letter) /* a shorter one lies between the rings of others */
            pc_heap_push(&longest, first, -length);
    }
    while (longest.count) {
        int first = pc_heap_pop(&longest).item, end = end_of_seam(seams, first);
        mark_seam(sketch, garment, seams.stitches + first, end - first);
        for (int side = 0; side < 2; side++) {
            pc_push(&ends, seams.stitches[first].ends[side][0]);
            pc_push(&ends, seams.stitches[end - 1].ends[side][1]);
        }
    }
    if (ends.items)
        qsort(ends.items, (size_t)ends.count, sizeof *ends.items, compare_ints);
    for (int i = 0; i < ends.count; i++)
        if (i == 0 || ends.items[i] != ends.items[i - 1])
            add_ring(sketch, garment.flat[ends.items[i]]);
    free(ends.items);
    free(longest.entries);
}

struct spot {
    struct vec2 at;
    double room;
};

static void try_spot(struct spot *best, const struct sketch *sketch, const struct piece *piece,
                     struct vec2 at)
{
    double room = room_at(sketch, piece, at, 0);
    if (room > best->room)
        *best = (struct spot){at, room};
}

/* Looks inwards from some sides, at depths that halve, and then climbs from the best. */
static struct spot find_most_room(const struct sketch *sketch, const struct piece *piece)
{
    enum { SIDES = 32, DEPTHS = 6, CLIMBS = 12, DIRECTIONS = 8 };
    const struct region *shape = &piece->shape;
    struct spot best = {shape->at[0], -INFINITY};
    double size = 0;
    for (int i = 0; i < shape->count; i++)
        size = pc_max(size, vec2_distance(shape->at[i], shape->at[0]));
    for (int i = 0; i < shape->count; i += 1 + shape->count / SIDES) {
        struct vec2 from = shape->at[i], to = end_of_side(shape, i), in = right_normal(to, from);
        for (int depth = 2; depth < 2 + DEPTHS; depth++)
            try_spot(&best, sketch, piece,
                     vec2_add(vec2_mix(from, to, 0.5), vec2_scale(in, ldexp(size, -depth))));
    }
    for (int climb = 1; climb <= CLIMBS; climb++) {
        struct spot start = best;
        for (int k = 0; k < DIRECTIONS; k++) {
            struct vec2 ray = {cos(2 * PC_PI * k / DIRECTIONS), sin(2 * PC_PI * k / DIRECTIONS)};
            try_spot(&best, sketch, piece, vec2_add(start.at, vec2_scale(ray, start.room / climb)));
        }
    }
    return best;
}

/* A to Z, then AA, as a spreadsheet names its columns. */
static void spell(char *text, int number)
{
    int length = 0;
    for (int rest = number + 1; rest > 0; rest = (rest - 1) / ALPHABET)
        length++;
    for (int rest = number + 1; rest > 0; rest = (rest - 1) / ALPHABET)
        text[--length] = (char)('A' + (rest - 1) % ALPHABET);
}

void label_pieces(struct sketch *sketch, struct garment garment)
{
    for (int i = 0; i < garment.piece_count; i++) {
        struct spot spot = find_most_room(sketch, &garment.pieces[i]);
        struct word word = {.layer = LABEL, .centre = spot.at, .height = 1};
        spell(word.text, i);
        word.height = pc_min(pc_max(spot.room / vec2_length(reach_of(word)), sketch->letter / 2),
                             label_height * sketch->letter);
        add_word(sketch, word);
    }
}

/* The way from a slash's end to the cutting line. Its length is infinite if it is longer than
 * `reach`, or narrows to less than half. */
static struct contact way_out(const struct piece *piece, struct vec2 end, double reach)
{
    enum { STEPS = 8 };
    struct contact cut = nearest_contact(&piece->cut, end);
    double limit = -fabs(depth_of(&piece->shape, end)) / 2;
    bool is_open = cut.distance < reach;
    for (int i = 1; i < STEPS && is_open; i++)
        is_open = depth_of(&piece->shape, vec2_mix(end, cut.at, (double)i / STEPS)) < limit;
    cut.distance = is_open ? cut.distance : INFINITY;
    return cut;
}

/* Draws the line through the middles and on to the cutting line, and empties them. */
static void add_slash(struct sketch *sketch, const struct piece *piece, struct region *middles,
                      double reach)
{
    if (middles->count == 0)
        return;
    struct contact in = way_out(piece, middles->at[0], reach);
    struct contact out = way_out(piece, middles->at[middles->count - 1], reach);
    if (vec2_distance(in.at, out.at) < reach) /* a short dart has only one mouth */
        (in.distance < out.distance ? &out : &in)->distance = INFINITY;
    if (middles->count > 1 || isfinite(pc_min(in.distance, out.distance))) {
        start_stroke(sketch, SLASH);
        if (isfinite(in.distance))
            add_flat_point(sketch, in.at);
        for (int i = 0; i < middles->count; i++)
            add_flat_point(sketch, middles->at[i]);
        if (isfinite(out.distance))
            add_flat_point(sketch, out.at);
    }
    free_region(middles);
}

/* Whether a side faces a later one across less than two allowances; if so, the middle between. */
static bool find_middle(struct vec2 *middle, const struct region *shape, int side, double share,
                        double allowance)
{
    struct vec2 from = shape->at[side], to = end_of_side(shape, side);
    struct vec2 at = vec2_mix(from, to, share), out = right_normal(from, to);
    struct contact other = outer_disc(shape, at, out, allowance);
    *middle = vec2_add(at, vec2_scale(out, other.distance));
    return other.side > side &&
           vec2_dot(out, vec2_sub(*middle, other.at)) < facing_cosine * other.distance;
}

static void slash_piece(struct sketch *sketch, const struct piece *piece, double allowance)
{
    const struct region *shape = &piece->shape;
    double step = pc_max(allowance / 4, sketch->letter / 2), reach = allowance + 2 * step;
    struct region middles = {0};
    for (int side = 0; side < shape->count; side++) {
        int steps = (int)ceil(vec2_distance(shape->at[side], end_of_side(shape, side)) / step);
        for (int k = 0; k < steps; k++) {
            struct vec2 middle;
            if (!find_middle(&middle, shape, side, (k + 0.5) / steps, allowance))
                continue;
            if (middles.count &&
                vec2_distance(middles.at[middles.count - 1], middle) > longest_hop * step)
                add_slash(sketch, piece, &middles, reach);
            add_corner(&middles, middle);
        }
    }
    add_slash(sketch, piece, &middles, reach);
}

void mark_slashes(struct sketch *sketch, struct garment garment)
{
    for (int i = 0; i < garment.piece_count; i++)
        slash_piece(sketch, &garment.pieces[i], garment.allowance);
}
