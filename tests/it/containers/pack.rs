//! Making containers, including ones that no careful tool would.

use std::io::Write;

use flate2::Compression;

type Compressor = fn(&[u8]) -> Vec<u8>;

pub const COMPRESSORS: [Compressor; 4] = [gzip, zstd, bzip2, xz];

pub fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = flate2::write::GzEncoder::new(Vec::new(), Compression::default());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

pub fn zstd(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = zstd::Encoder::new(Vec::new(), 3).unwrap();
    encoder.include_checksum(true).unwrap();
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

fn bzip2(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = bzip2::write::BzEncoder::new(Vec::new(), bzip2::Compression::fast());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

pub fn xz(bytes: &[u8]) -> Vec<u8> {
    liblzma::encode_all(bytes, 1).unwrap()
}

fn deflate(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = flate2::write::DeflateEncoder::new(Vec::new(), Compression::default());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

pub fn tar(members: &[(&str, &[u8])]) -> Vec<u8> {
    let mut builder = tar::Builder::new(Vec::new());
    for (path, bytes) in members {
        let mut header = tar::Header::new_gnu();
        header.set_size(bytes.len() as u64);
        builder.append_data(&mut header, path, *bytes).unwrap();
    }
    builder.into_inner().unwrap()
}

pub struct Member {
    pub path: String,
    pub flags: u64,
    pub method: u64,
    pub crc: u32,
    pub size: usize,
    pub packed: Vec<u8>,
}

impl Member {
    pub fn new(path: &str, method: u64, bytes: &[u8]) -> Self {
        let packed = match method {
            0 => bytes.to_vec(),
            // Deflate64 is the same as deflate while no match is 258 bytes long.
            8 | 9 => deflate(bytes),
            12 => bzip2(bytes),
            93 => zstd(bytes),
            95 => xz(bytes),
            _ => panic!("no encoder for method {method}"),
        };
        let crc = crc32fast::hash(bytes);
        Self { path: path.into(), flags: 0, method, crc, size: bytes.len(), packed }
    }
}

/// Where a member's sizes are written.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Framing {
    Sized,
    Zip64,
    Descriptor,
    Descriptor64,
    Unsigned,
}

impl Framing {
    pub const ALL: [Self; 5] =
        [Self::Sized, Self::Zip64, Self::Descriptor, Self::Descriptor64, Self::Unsigned];
}

fn numbers(fields: &[(u64, usize)]) -> Vec<u8> {
    fields.iter().flat_map(|&(value, width)| value.to_le_bytes().into_iter().take(width)).collect()
}

pub fn zip(framing: Framing, members: &[Member]) -> Vec<u8> {
    let (mut out, mut listing) = (Vec::new(), Vec::new());
    for member in members {
        let (crc, packed, size) =
            (member.crc.into(), member.packed.len() as u64, member.size as u64);
        let sums = |width| numbers(&[(crc, 4), (packed, width), (size, width)]);
        let (stated, extra, trailer) = match framing {
            Framing::Sized => (sums(4), vec![], vec![]),
            Framing::Zip64 => (
                numbers(&[(crc, 4), (u64::MAX, 8)]),
                numbers(&[(1, 2), (16, 2), (size, 8), (packed, 8)]),
                vec![],
            ),
            Framing::Descriptor => (vec![0; 12], vec![], [b"PK\x07\x08", &sums(4)[..]].concat()),
            Framing::Descriptor64 => (vec![0; 12], vec![], [b"PK\x07\x08", &sums(8)[..]].concat()),
            Framing::Unsigned => (vec![0; 12], vec![], sums(4)),
        };
        let flags = member.flags | if trailer.is_empty() { 0 } else { 8 };
        let common = numbers(&[(45, 2), (flags, 2), (member.method, 2), (0, 4)]);
        let (path, length) = (member.path.as_bytes(), (member.path.len() as u64, 2));
        let rest = numbers(&[length, (0, 8), (0, 4), (out.len() as u64, 4)]);
        listing.extend([b"PK\x01\x02\x2D\0", &common[..], &sums(4), &rest, path].concat());
        let lengths = numbers(&[length, (extra.len() as u64, 2)]);
        out.extend([b"PK\x03\x04", &common[..], &stated, &lengths, path, &extra].concat());
        out.extend([&member.packed[..], &trailer].concat());
    }
    let count = (members.len() as u64, 2);
    let end =
        numbers(&[(0, 4), count, count, (listing.len() as u64, 4), (out.len() as u64, 4), (0, 2)]);
    [&out[..], &listing, b"PK\x05\x06", &end].concat()
}
