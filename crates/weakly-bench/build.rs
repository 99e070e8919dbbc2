//! Compiles the bridge to CGAL, if that peer is asked for.

fn main() {
    println!("cargo::rerun-if-changed=src/peers/cgal.cpp");
    #[cfg(feature = "cgal")]
    {
        let mut build = cc::Build::new();
        build
            .cpp(true)
            .std("c++17")
            .define("NDEBUG", None)
            .warnings(false)
            .file("src/peers/cgal.cpp");
        build.compile("cgal_bridge");
        println!("cargo::rustc-link-lib=mpfr");
        println!("cargo::rustc-link-lib=gmp");
    }
}
