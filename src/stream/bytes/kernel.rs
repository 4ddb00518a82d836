//! Decoding bytes: six lanes in step, and up to three bytes to a look-up.
//!
//! Each look-up waits for the one before it in its lane, so it takes six lanes to keep a CPU busy.
//! A *round* loads a window of at least 57 bits for each lane, and makes five look-ups of 11 bits.
//! A look-up stores four bytes whatever it found, and moves the output on by those that count.
//!
//! Nothing counts the bits that a look-up takes. The window's top bit is set as a marker, which the
//! shifts move down, so after the round its leading zeros are the bits taken. For example, look-ups
//! that take 9, 11, 10, 8 and 11 bits leave the marker at bit 14, under 49 zeros.
//!
//! The loop checks no bounds. [`ByteLane::safe_rounds`] works out how many rounds cannot leave a
//! lane's buffers, whatever the input and the table hold, and only that many are run.
#![allow(unsafe_code)]

use crate::bits::LANE_COUNT;
use crate::code::byte_tables::runs::{ByteRuns, COUNT_SHIFT, ENTRIES, INDEX_BITS, MOST_BYTES};

const LOOK_UPS: usize = 5;
const _: () = assert!(LOOK_UPS * INDEX_BITS <= 57 && LANE_COUNT == 6);

/// A plain stream, first bit lowest, with the room for its bytes.
#[derive(Default)]
pub(super) struct ByteLane<'a> {
    pub(super) input: &'a [u8],
    pub(super) bit: u64,
    pub(super) out: &'a mut [u8],
    /// How much of `out` is filled. What lies after that may be overwritten.
    pub(super) filled: usize,
}

impl ByteLane<'_> {
    /// How many rounds stay within both buffers. A round moves on by at most eight bytes of input,
    /// and eight more are loaded after the last. Its last store reaches one byte past the most
    /// output that it can give.
    fn safe_rounds(&self) -> usize {
        let first_byte = usize::try_from(self.bit / 8).unwrap_or(usize::MAX);
        let spare_input = self.input.len().saturating_sub(first_byte).saturating_sub(8);
        let spare_output = self.out.len().saturating_sub(self.filled).saturating_sub(1);
        (spare_input / 8).min(spare_output / (LOOK_UPS * MOST_BYTES))
    }
}

/// The lanes as the loop holds them.
struct RawLanes {
    inputs: [*const u8; LANE_COUNT],
    bits: [u64; LANE_COUNT],
    outs: [*mut u8; LANE_COUNT],
    /// How many rounds to run, at least one.
    rounds: usize,
}

/// Runs up to `most_rounds` rounds, at least one, on the lanes that have room for any. It returns
/// whether there was such a lane. A lane stands still at bits that the table lacks.
pub(super) fn decode_rounds(
    table: &ByteRuns,
    lanes: &mut [ByteLane<'_>; LANE_COUNT],
    most_rounds: usize,
) -> bool {
    let safe = lanes.each_ref().map(ByteLane::safe_rounds);
    let Some(first_busy) = safe.iter().position(|&rounds| rounds > 0) else { return false };
    // A lane with no room is replaced by a copy of a busy one, which stores the same bytes again.
    let chosen: [_; LANE_COUNT] =
        std::array::from_fn(|at| if safe[at] > 0 { at } else { first_busy });
    let starts = lanes.each_mut().map(|lane| lane.out.as_mut_ptr());
    let mut raw = RawLanes {
        inputs: chosen.map(|at| lanes[at].input.as_ptr()),
        bits: chosen.map(|at| lanes[at].bit),
        outs: chosen.map(|at| starts[at].wrapping_add(lanes[at].filled)),
        rounds: chosen.iter().fold(most_rounds.max(1), |rounds, &at| rounds.min(safe[at])),
    };
    // SAFETY: `raw.rounds` is at least 1, and at most the `safe_rounds` of each lane in `raw`.
    unsafe { run(&table.0, &mut raw) };
    for (at, lane) in lanes.iter_mut().enumerate().filter(|&(at, _)| safe[at] > 0) {
        (lane.bit, lane.filled) = (raw.bits[at], raw.outs[at].addr() - starts[at].addr());
    }
    true
}

/// # Safety
/// `lanes.rounds` must be at least 1, and safe for every lane.
unsafe fn run(table: &[u32; ENTRIES], lanes: &mut RawLanes) {
    #[cfg(all(target_arch = "x86_64", target_pointer_width = "64"))]
    if !matches!(crate::bits::cpu::Kernel::current(), crate::bits::cpu::Kernel::Portable(_)) {
        // SAFETY: the caller vouches for the rounds, and every other kernel includes BMI2 and
        // LZCNT.
        return unsafe { run_with_bmi2(table, lanes) };
    }
    // Three lanes at a time fit in the registers of any 64-bit CPU.
    for first in [0, LANE_COUNT / 2] {
        // SAFETY: the caller vouches for the rounds.
        unsafe { run_portably::<{ LANE_COUNT / 2 }>(table, lanes, first) };
    }
}

/// Runs the `N` lanes from `first` on.
///
/// # Safety
/// `lanes.rounds` must be safe for those lanes.
#[inline(always)]
unsafe fn run_portably<const N: usize>(table: &[u32; ENTRIES], lanes: &mut RawLanes, first: usize) {
    let mut outs: [_; N] = std::array::from_fn(|lane| lanes.outs[first + lane]);
    for _ in 0..lanes.rounds {
        let mut windows: [_; N] = std::array::from_fn(|lane| {
            let (input, bit) = (lanes.inputs[first + lane], lanes.bits[first + lane]);
            // SAFETY: `safe_rounds` leaves eight bytes of input at the start of each round.
            let bytes = unsafe { input.add((bit / 8) as usize).cast::<[u8; 8]>().read() };
            u64::from_le_bytes(bytes) >> (bit % 8) | 1 << 63
        });
        for _ in 0..LOOK_UPS {
            for (window, out) in windows.iter_mut().zip(&mut outs) {
                let entry = table[*window as usize % ENTRIES];
                *window = window.wrapping_shr(entry);
                // SAFETY: `safe_rounds` leaves four bytes of output for each look-up, and the count
                // has two bits, so it is at most `MOST_BYTES`.
                unsafe {
                    out.cast::<[u8; 4]>().write((entry >> 8).to_le_bytes());
                    *out = out.add(usize::from(entry as u8 >> COUNT_SHIFT));
                }
            }
        }
        for (bit, window) in lanes.bits[first..].iter_mut().zip(windows) {
            *bit += u64::from(window.leading_zeros());
        }
    }
    lanes.outs[first..][..N].copy_from_slice(&outs);
}

/// The same loop for all six lanes at once. Their windows and outputs take 12 of the 15 registers,
/// and the compiler's own code for it keeps them on the stack, at about two thirds of this speed.
///
/// # Safety
/// As for [`run`], and the CPU must have BMI2 and LZCNT.
#[cfg(all(target_arch = "x86_64", target_pointer_width = "64"))]
unsafe fn run_with_bmi2(table: &[u32; ENTRIES], lanes: &mut RawLanes) {
    use std::mem::offset_of;

    /// Repeats the assembly of each `$step` for each lane's number, window and output.
    macro_rules! for_lanes {
        ($($step:ident),*) => {
            concat!(
                $($step!("0", "r8", "rbx"),)* $($step!("1", "r9", "rcx"),)*
                $($step!("2", "r10", "rdx"),)* $($step!("3", "r11", "rbp"),)*
                $($step!("4", "r12", "r14"),)* $($step!("5", "r13", "r15"),)*
            )
        };
    }
    /// In the loop a lane's position is the address of its next bit: that of a byte, times eight.
    #[rustfmt::skip]
    macro_rules! begin {
        ($lane:literal, $window:literal, $out:literal) => { concat!(
            "mov ", $window, ", [rsi + {inputs} + 8 * ", $lane, "]\n",
            "shl ", $window, ", 3\n",
            "add ", $window, ", [rsi + {bits} + 8 * ", $lane, "]\n",
            "mov [rsp + 8 * ", $lane, "], ", $window, "\n",
            "mov ", $out, ", [rsi + {outs} + 8 * ", $lane, "]\n",
        ) };
    }
    /// The window's register holds the lane's position before this step.
    #[rustfmt::skip]
    macro_rules! load_window {
        ($lane:literal, $window:literal, $out:literal) => { concat!(
            "mov rax, ", $window, "\n",
            "shr rax, 3\n",
            "and ", $window, "d, 7\n",
            "shrx ", $window, ", [rax], ", $window, "\n",
            "or ", $window, ", [rsp + 48]\n",
            "prefetcht0 [", $out, " + 256]\n",
        ) };
    }
    /// The rotation brings the entry's bytes to the bottom, and their count to the top.
    #[rustfmt::skip]
    macro_rules! look_up {
        ($lane:literal, $window:literal, $out:literal) => { concat!(
            "bzhi rax, ", $window, ", rsi\n",
            "mov eax, [rdi + 4 * rax]\n",
            "shrx ", $window, ", ", $window, ", rax\n",
            "rorx eax, eax, 8\n",
            "mov [", $out, "], eax\n",
            "shr eax, {count_shift}\n",
            "add ", $out, ", rax\n",
        ) };
    }
    #[rustfmt::skip]
    macro_rules! count_bits {
        ($lane:literal, $window:literal, $out:literal) => { concat!(
            "lzcnt ", $window, ", ", $window, "\n",
            "add ", $window, ", [rsp + 8 * ", $lane, "]\n",
            "mov [rsp + 8 * ", $lane, "], ", $window, "\n",
        ) };
    }
    #[rustfmt::skip]
    macro_rules! end {
        ($lane:literal, $window:literal, $out:literal) => { concat!(
            "imul rax, [rsi + {inputs} + 8 * ", $lane, "], -8\n",
            "add rax, [rsp + 8 * ", $lane, "]\n",
            "mov [rsi + {bits} + 8 * ", $lane, "], rax\n",
            "mov [rsi + {outs} + 8 * ", $lane, "], ", $out, "\n",
        ) };
    }

    // SAFETY: the caller vouches for the instructions and for the rounds, which bound the loads and
    // stores as in `run_portably`. `bzhi` keeps an index within the table. A user's address has
    // at most 57 bits, so eight times it fits in a register. Rust lets no operand name rbx or rbp,
    // so the code saves and restores them itself.
    unsafe {
        std::arch::asm!(
            "push rbx",
            "push rbp",
            // From its top, the stack holds the six positions, the marker at byte 48, the rounds
            // at 56 and `lanes` at 64. That frees rsi for the width of an index.
            "push rsi",
            "push qword ptr [rsi + {rounds}]",
            "mov rax, 1 << 63",
            "push rax",
            "sub rsp, 48",
            for_lanes!(begin, load_window),
            "mov esi, {index_bits}",
            ".p2align 5",
            "2:",
            ".rept {look_ups}",
            for_lanes!(look_up),
            ".endr",
            for_lanes!(count_bits, load_window),
            "dec qword ptr [rsp + 56]",
            "jnz 2b",
            "mov rsi, [rsp + 64]",
            for_lanes!(end),
            "add rsp, 72",
            "pop rbp",
            "pop rbx",
            look_ups = const LOOK_UPS,
            index_bits = const INDEX_BITS,
            count_shift = const 24 + COUNT_SHIFT,
            inputs = const offset_of!(RawLanes, inputs),
            bits = const offset_of!(RawLanes, bits),
            outs = const offset_of!(RawLanes, outs),
            rounds = const offset_of!(RawLanes, rounds),
            in("rdi") table.as_ptr(),
            in("rsi") std::ptr::from_mut(lanes),
            out("rax") _, out("rcx") _, out("rdx") _,
            out("r8") _, out("r9") _, out("r10") _, out("r11") _,
            out("r12") _, out("r13") _, out("r14") _, out("r15") _,
        );
    }
}
