//! Many short plain streams under one code.
