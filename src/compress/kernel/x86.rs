//! The loops that are written for x86-64 with AVX2 and BMI2. Each has a portable twin that gives
//! the same result.
//!
//! The two Huffman loops are in assembly. They need nearly every register, and the compiler's own
//! versions keep moving values to the stack and back. `lanes` and `join` explain what they compute,
//! with examples. Neither loop checks a bound: each runs for a number of turns that was worked out
//! beforehand, from the most that one turn can read and write.

use std::arch::asm;
use std::arch::x86_64::*;
use std::mem::{MaybeUninit, offset_of};

use super::table::Codewords;
use crate::bits::cpu::Avx2;
use crate::compress::output::Bits;

/// What [`decode_rounds`] reads and updates. The assembly relies on this layout.
#[repr(C)]
pub(super) struct SixLanes {
    /// For each lane, the address of its next input byte times 8, plus the bits taken from that
    /// byte.
    pub(super) bit_addresses: [usize; 6],
    pub(super) cursors: [*mut u8; 6],
    pub(super) rounds: usize,
}

// The assembly spells out these offsets.
const _: () = assert!(offset_of!(SixLanes, cursors) == 48 && offset_of!(SixLanes, rounds) == 96);
const _: () = assert!(offset_of!(Codewords, lengths) == 2048);

/// Adds the bits that a lane has taken since its last refill to its bit address, which is on the
/// stack. The marker is the lowest set bit of the lane's window, so its position is that number.
macro_rules! advance {
    ($window:literal, $slot:literal) => {
        concat!(
            "tzcnt rax, ",
            $window,
            "; add rax, [rsp + ",
            $slot,
            "]; mov [rsp + ",
            $slot,
            "], rax;"
        )
    };
}

/// Advances a lane, loads its window again, and sets the marker.
macro_rules! refill {
    ($window:literal, $slot:literal) => {
        concat!(
            advance!($window, $slot),
            concat!("mov ", $window, ", rax; shr ", $window, ", 3;"),
            concat!("movbe ", $window, ", [", $window, "];"),
            concat!("and eax, 7; shlx ", $window, ", ", $window, ", rax; or ", $window, ", 1"),
        )
    };
}

/// One look-up: stores the entry's symbols, drops their bits from the window, and moves the cursor.
/// The symbols pass through a vector register and the entry's top byte is loaded by itself, which
/// leaves less for the integer units to do.
macro_rules! step {
    ($window:literal, $cursor:literal) => {
        concat!(
            concat!("shrx rax, ", $window, ", r15;"),
            "vmovd xmm0, dword ptr [r14 + 4 * rax]; movzx eax, byte ptr [r14 + 4 * rax + 3];",
            concat!("vmovd dword ptr [", $cursor, "], xmm0;"),
            concat!("shlx ", $window, ", ", $window, ", rax;"),
            concat!("shr eax, 6; add ", $cursor, ", rax"),
        )
    };
}

/// The loop of `lanes::run_rounds`, with `STEPS` look-ups in `entries` for each lane in a round.
///
/// # Safety
///
/// `entries` must be those of a `DecodeTable`, `lanes.rounds` must not be 0, and the buffers must
/// have the room that `lanes::run_rounds` asks for.
#[inline(always)]
pub(super) unsafe fn decode_rounds<const STEPS: usize>(
    _cpu: Avx2,
    entries: &[u32],
    lanes: &mut SixLanes,
) {
    // SAFETY: `_cpu` proves the instructions, and the caller vouches for every address. Rust
    // reserves rbx and rbp, so they are saved here, and the stack is left as it was found.
    unsafe {
        asm!(
            // From its top, the stack gets the six bit addresses, the rounds left and `lanes`. The
            // cursors go in r8 to r13. Each window starts as a bare marker: no bit has been taken.
            "push rbx; push rbp; push rax; push qword ptr [rax + 96]",
            "push qword ptr [rax + 40]; push qword ptr [rax + 32]; push qword ptr [rax + 24]",
            "push qword ptr [rax + 16]; push qword ptr [rax + 8]; push qword ptr [rax]",
            "mov r8, [rax + 48]; mov r9, [rax + 56]; mov r10, [rax + 64]",
            "mov r11, [rax + 72]; mov r12, [rax + 80]; mov r13, [rax + 88]",
            "mov ebx, 1; mov ecx, 1; mov edx, 1; mov esi, 1; mov edi, 1; mov ebp, 1",
            ".p2align 5",
            "2:",
            refill!("rbx", 0), refill!("rcx", 8), refill!("rdx", 16),
            refill!("rsi", 24), refill!("rdi", 32), refill!("rbp", 40),
            ".rept {steps}",
            step!("rbx", "r8"), step!("rcx", "r9"), step!("rdx", "r10"),
            step!("rsi", "r11"), step!("rdi", "r12"), step!("rbp", "r13"),
            ".endr",
            "dec qword ptr [rsp + 48]",
            "jnz 2b",
            advance!("rbx", 0), advance!("rcx", 8), advance!("rdx", 16),
            advance!("rsi", 24), advance!("rdi", 32), advance!("rbp", 40),
            "mov rax, [rsp + 56]",
            "pop qword ptr [rax]; pop qword ptr [rax + 8]; pop qword ptr [rax + 16]",
            "pop qword ptr [rax + 24]; pop qword ptr [rax + 32]; pop qword ptr [rax + 40]",
            "mov [rax + 48], r8; mov [rax + 56], r9; mov [rax + 64], r10",
            "mov [rax + 72], r11; mov [rax + 80], r12; mov [rax + 88], r13",
            "add rsp, 16; pop rbp; pop rbx",
            steps = const STEPS,
            inout("rax") std::ptr::from_mut(lanes) => _,
            in("r14") entries.as_ptr(),
            in("r15") u64::from(64 - entries.len().ilog2()),
            out("rcx") _, out("rdx") _, out("rsi") _, out("rdi") _, out("xmm0") _,
            out("r8") _, out("r9") _, out("r10") _, out("r11") _, out("r12") _, out("r13") _,
        );
    }
}

/// The loop that both encoders share. `$join` appends one batch of codewords to `next`, and adds
/// their lengths to the low byte of `total`. If a batch and the pending bits come to 64 bits or
/// more, the loop ends and leaves that batch unwritten.
macro_rules! write_batches {
    ($symbols:ident, $batch:expr, $table:expr, $out:ident, $($join:literal),+) => {{
        // `$join` is unrolled for up to 12 symbols, and may read them two at a time.
        const { assert!(matches!($batch, 2 | 4 | 6 | 8 | 10 | 12)) };
        // A batch moves the cursor by at most 7 bytes, and stores 8.
        let room = $out.buffer.len().saturating_sub($out.size + 1);
        let batches = ($symbols.len() / $batch).min(room / 7);
        if batches == 0 {
            return 0;
        }
        let (mut source, mut cursor) = ($symbols.as_ptr(), $out.buffer[$out.size..].as_mut_ptr());
        // SAFETY: the caller holds the proof of BMI2 and MOVBE. `batches` keeps `source` and
        // `cursor` within their slices whatever the table holds, and the table has an entry for
        // every index.
        unsafe {
            asm!(
                ".p2align 5",
                "2:",
                "mov {next}, {pending}; mov {total:e}, {bits:e}",
                $($join,)+
                "cmp {total:l}, 64",
                "jae 3f",
                "mov {pending}, {next}; mov {bits:e}, {total:e}; and {bits:e}, 7",
                "movzx {index:e}, {total:l}; neg {total:e}; shlx {next}, {next}, {total}",
                "movbe [{cursor}], {next}; shr {index:e}, 3; add {cursor}, {index}",
                "add {source}, {batch}; cmp {source}, {end}",
                "jne 2b",
                "3:",
                batch = const $batch,
                table = in(reg) $table,
                end = in(reg) source.add(batches * $batch),
                source = inout(reg) source,
                cursor = inout(reg) cursor,
                pending = inout(reg) $out.pending,
                bits = inout(reg) $out.pending_bits,
                next = out(reg) _, total = out(reg) _, index = out(reg) _, entry = out(reg) _,
                options(nostack),
            );
            $out.size = cursor.offset_from_unsigned($out.buffer.as_ptr());
            source.offset_from_unsigned($symbols.as_ptr())
        }
    }};
}

/// Writes the codewords of `symbols`, `BATCH` at a time, and returns how many symbols it took. It
/// stops near the end of either buffer, or before a batch that is too long for one store.
#[inline(always)]
pub(super) fn write_singles<const BATCH: usize>(
    _cpu: Avx2,
    codewords: &Codewords,
    symbols: &[u8],
    out: &mut Bits<true>,
) -> usize {
    write_batches!(
        symbols,
        BATCH,
        codewords,
        out,
        ".irp at, 0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11",
        ".if \\at < {batch}",
        "movzx {index:e}, byte ptr [{source} + \\at]",
        "movzx {entry:e}, byte ptr [{table} + {index} + 2048]",
        "shlx {next}, {next}, {entry}; or {next}, [{table} + 8 * {index}]",
        "add {total:e}, {entry:e}",
        ".endif",
        ".endr"
    )
}

/// For two bytes read as a little-endian number: their joined codewords, above a byte that holds
/// the joined length. The entries of bytes that do not occur need not be set.
pub(super) type PairTable = [MaybeUninit<u32>; 1 << 16];

/// As [`write_singles`], with one look-up for each two symbols.
#[inline(always)]
pub(super) fn write_pairs<const BATCH: usize>(
    _cpu: Avx2,
    pairs: &PairTable,
    symbols: &[u8],
    out: &mut Bits<true>,
) -> usize {
    write_batches!(
        symbols,
        BATCH,
        pairs,
        out,
        ".irp at, 0, 2, 4, 6, 8, 10",
        ".if \\at < {batch}",
        "movzx {index:e}, word ptr [{source} + \\at]; mov {entry:e}, [{table} + 4 * {index}]",
        "shlx {next}, {next}, {entry}; add {total:e}, {entry:e}",
        "shr {entry:e}, 8; or {next}, {entry}",
        ".endif",
        ".endr"
    )
}

/// The bytes that [`skip_known`] tests at a time.
pub(super) const STRIDE: usize = 128;

/// How many of `strides` come before the first with a byte that is not in the set `known`.
///
/// The byte `16 * high + low` is in the set if `known[high / 8][low]` has bit `high % 8`. So a
/// shuffle by the low half of each byte fetches the right mask, and one by the high half fetches
/// the bit. For example, 0x61 is known if `known[0][1]` has bit 6.
#[inline(always)]
pub(super) fn skip_known(_cpu: Avx2, known: &[[u8; 16]; 2], strides: &[[u8; STRIDE]]) -> usize {
    // SAFETY: `_cpu` proves AVX2, and each load reads exactly one array of its size.
    unsafe {
        let below_128 = _mm256_broadcastsi128_si256(_mm_loadu_si128(known[0].as_ptr().cast()));
        let from_128 = _mm256_broadcastsi128_si256(_mm_loadu_si128(known[1].as_ptr().cast()));
        let bit_of_high = _mm256_set1_epi64x(i64::from_le_bytes([1, 2, 4, 8, 16, 32, 64, 128]));
        for (index, stride) in strides.iter().enumerate() {
            let mut unknown = _mm256_setzero_si256();
            for vector in stride.as_chunks::<32>().0 {
                let bytes = _mm256_loadu_si256(vector.as_ptr().cast());
                // A shuffle gives 0 for an index whose top bit is set, so one of these two is 0.
                let masks = _mm256_or_si256(
                    _mm256_shuffle_epi8(below_128, bytes),
                    _mm256_shuffle_epi8(from_128, _mm256_xor_si256(bytes, _mm256_set1_epi8(-128))),
                );
                let high = _mm256_and_si256(_mm256_srli_epi16(bytes, 4), _mm256_set1_epi8(15));
                let bits = _mm256_shuffle_epi8(bit_of_high, high);
                unknown = _mm256_or_si256(unknown, _mm256_andnot_si256(masks, bits));
            }
            if _mm256_testz_si256(unknown, unknown) == 0 {
                return index;
            }
        }
        strides.len()
    }
}
