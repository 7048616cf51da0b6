// The peer of pc-mesh: CGAL's advancing front with its defaults, from PLY to binary PLY.
#include <CGAL/Advancing_front_surface_reconstruction.h>
#include <CGAL/Exact_predicates_inexact_constructions_kernel.h>
#include <CGAL/IO/read_ply_points.h>

#include <array>
#include <cstdint>
#include <fstream>
#include <iostream>
#include <vector>

using Cloud = std::vector<CGAL::Epick::Point_3>;
using Triangles = std::vector<std::array<std::size_t, 3>>;

template <typename Value> static void put(std::ostream &out, Value value)
{
    out.write(reinterpret_cast<const char *>(&value), sizeof value);
}

// Written directly, so that CGAL is timed on its reconstruction and not on its general writer.
static bool write_mesh(const char *path, const Cloud &cloud, const Triangles &triangles)
{
    std::ofstream out(path, std::ios::binary);
    out << "ply\nformat binary_little_endian 1.0\nelement vertex " << cloud.size() << '\n';
    for (char axis : {'x', 'y', 'z'})
        out << "property double " << axis << '\n';
    out << "element face " << triangles.size() << '\n'
        << "property list uchar int vertex_indices\nend_header\n";
    for (const auto &point : cloud)
        put(out, std::array{point.x(), point.y(), point.z()});
    for (const auto &[a, b, c] : triangles) {
        put<std::uint8_t>(out, 3);
        put(out, std::array{std::int32_t(a), std::int32_t(b), std::int32_t(c)});
    }
    out.close();
    return out.good();
}

static int fail(const char *problem, const char *subject)
{
    std::cerr << "cgal_front: " << problem << ' ' << subject << '\n';
    return 1;
}

int main(int argc, char **argv)
{
    if (argc != 3)
        return fail("expected", "CLOUD.ply MESH.ply");
    Cloud cloud;
    std::ifstream in(argv[1], std::ios::binary);
    if (!CGAL::IO::read_PLY(in, std::back_inserter(cloud)))
        return fail("cannot read", argv[1]);
    Triangles triangles;
    CGAL::advancing_front_surface_reconstruction(cloud.begin(), cloud.end(),
                                                 std::back_inserter(triangles));
    return write_mesh(argv[2], cloud, triangles) ? 0 : fail("cannot write", argv[2]);
}
