// CGAL's simplicity test, with exact predicates, behind a C interface.

#include <CGAL/Exact_predicates_inexact_constructions_kernel.h>
#include <CGAL/Polygon_2_algorithms.h>
#include <CGAL/version.h>

using Kernel = CGAL::Exact_predicates_inexact_constructions_kernel;
static_assert(sizeof(Kernel::Point_2) == 2 * sizeof(double), "a point is read as two doubles");

extern "C" bool cgal_is_simple(const Kernel::Point_2* ring, std::size_t count) {
    return CGAL::is_simple_2(ring, ring + count, Kernel());
}

extern "C" int cgal_major_minor() {
    return 100 * CGAL_VERSION_MAJOR + CGAL_VERSION_MINOR;
}
