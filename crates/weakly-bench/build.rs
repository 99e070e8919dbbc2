//! Compiles the bridges to CGAL, if that peer is asked for.

fn main() {
    println!("cargo::rustc-check-cfg=cfg(cgal_repair)");
    println!("cargo::rerun-if-changed=src/peers/cgal.cpp");
    println!("cargo::rerun-if-changed=src/peers/cgal_repair.cpp");
    println!("cargo::rerun-if-env-changed=CPATH");
    #[cfg(feature = "cgal")]
    {
        let mut build = cc::Build::new();
        build.cpp(true).std("c++17").define("NDEBUG", None).warnings(false);
        // Before version 6, CGAL lacks the header that this includes.
        let repair = "src/peers/cgal_repair.cpp";
        if build.clone().cargo_warnings(false).file(repair).try_expand().is_ok() {
            build.file(repair);
            println!("cargo::rustc-cfg=cgal_repair");
        }
        build.file("src/peers/cgal.cpp").compile("cgal_bridge");
        println!("cargo::rustc-link-lib=mpfr");
        println!("cargo::rustc-link-lib=gmp");
    }
}
