//! A hash that may be stored.

/// FNV-1a, which is the same on every machine and in every release.
pub fn stable_hash(content: &(impl AsRef<[u8]> + ?Sized)) -> u64 {
    let bytes = content.as_ref();
    let (mut hash, mut index) = (0xcbf2_9ce4_8422_2325_u64, 0);
    // An iterator is several times slower in the unoptimised build that users run.
    while index < bytes.len() {
        hash = (hash ^ bytes[index] as u64).wrapping_mul(0x0100_0000_01b3);
        index += 1;
    }
    hash
}
