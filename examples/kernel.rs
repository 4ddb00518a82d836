//! Prints the kernel that the library uses on this CPU. Set `PREFIXCODE_KERNEL` to cap it.

fn main() {
    println!("{}", prefixcode::kernel());
}
