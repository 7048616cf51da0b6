// The peer of pc-flatten: CGAL's as-rigid-as-possible map with its defaults, from a PLY mesh to
// binary PLY with s and t. It maps the piece that has the longest border.
#include <CGAL/IO/PLY.h>
#include <CGAL/Polygon_mesh_processing/measure.h>
#include <CGAL/Polygon_mesh_processing/polygon_soup_to_polygon_mesh.h>
#include <CGAL/Polygon_mesh_processing/repair_polygon_soup.h>
#include <CGAL/Simple_cartesian.h>
#include <CGAL/Surface_mesh.h>
#include <CGAL/Surface_mesh_parameterization/ARAP_parameterizer_3.h>
#include <CGAL/Surface_mesh_parameterization/parameterize.h>

#include <fstream>
#include <iostream>
#include <vector>

namespace processing = CGAL::Polygon_mesh_processing;
namespace mapping = CGAL::Surface_mesh_parameterization;
using Kernel = CGAL::Simple_cartesian<double>;
using Mesh = CGAL::Surface_mesh<Kernel::Point_3>;

static bool read_mesh(const char *path, Mesh &mesh)
{
    std::vector<Kernel::Point_3> points;
    std::vector<std::vector<std::size_t>> faces;
    if (!CGAL::IO::read_PLY(path, points, faces))
        return false;
    processing::remove_isolated_points_in_polygon_soup(points, faces);
    processing::polygon_soup_to_polygon_mesh(points, faces, mesh);
    return true;
}

static int fail(const char *problem, const char *subject)
{
    std::cerr << "cgal_arap: " << problem << ' ' << subject << '\n';
    return 1;
}

int main(int argc, char **argv)
{
    if (argc != 3)
        return fail("expected", "MESH.ply PATTERN.ply");
    Mesh mesh;
    if (!read_mesh(argv[1], mesh))
        return fail("cannot read", argv[1]);
    auto flat = mesh.add_property_map<Mesh::Vertex_index, Kernel::Point_2>("v:flat").first;
    auto status = mapping::parameterize(mesh, mapping::ARAP_parameterizer_3<Mesh>(),
                                        processing::longest_border(mesh).first, flat);
    // A map that CGAL itself rejects is still written, so that it can be measured.
    if (status != mapping::OK)
        fail("CGAL reports:", mapping::get_error_message(status));

    auto s = mesh.add_property_map<Mesh::Vertex_index, double>("v:s").first;
    auto t = mesh.add_property_map<Mesh::Vertex_index, double>("v:t").first;
    for (auto vertex : mesh.vertices()) {
        s[vertex] = flat[vertex].x();
        t[vertex] = flat[vertex].y();
    }
    std::ofstream out(argv[2], std::ios::binary);
    CGAL::IO::set_binary_mode(out);
    CGAL::IO::write_PLY(out, mesh);
    out.close();
    return out.good() ? 0 : fail("cannot write", argv[2]);
}
