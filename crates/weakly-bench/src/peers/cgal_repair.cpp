// CGAL's Polygon_repair behind a C interface. It has its default rule, even-odd, and rounds its crossings.

#include <CGAL/Exact_predicates_inexact_constructions_kernel.h>
#include <CGAL/Polygon_repair/repair.h>

using Kernel = CGAL::Exact_predicates_inexact_constructions_kernel;
using Point = Kernel::Point_2;
using Ring = CGAL::Polygon_2<Kernel>;
using Shape = CGAL::Multipolygon_with_holes_2<Kernel>;
static_assert(sizeof(Point) == 2 * sizeof(double), "a point is read as two doubles");

using Visit = void (*)(void* context, const Point* ring, std::size_t count, bool is_hole);

extern "C" Shape* cgal_shape_new() noexcept {
    return new Shape();
}

extern "C" void cgal_shape_free(Shape* shape) noexcept {
    delete shape;
}

// A hole goes to the latest shell.
extern "C" void cgal_shape_add(Shape* shape, const Point* points, std::size_t count, bool is_hole) noexcept {
    Ring ring(points, points + count);
    if (is_hole) {
        shape->polygons_with_holes().back().add_hole(std::move(ring));
    } else {
        shape->add_polygon(ring);
    }
}

// Shows each ring of the result to `visit`.
extern "C" void cgal_repair(const Shape* shape, Visit visit, void* context) noexcept {
    const Shape repaired = CGAL::Polygon_repair::repair(*shape);
    for (const auto& polygon : repaired.polygons_with_holes()) {
        const Ring& shell = polygon.outer_boundary();
        visit(context, shell.container().data(), shell.size(), false);
        for (const Ring& hole : polygon.holes()) {
            visit(context, hole.container().data(), hole.size(), true);
        }
    }
}
