# Adds to the yardstick's table how many times as fast each scheme is as the baselines above it:
# encoding, decoding and decoding frames against its family's classic coder, and then encoding and
# decoding against paper-wmm. Columns 4, 5 and 7 hold those three times. A baseline has no frames,
# so its column 7 is "nan".
NR == 1 { print $0, "encode_x decode_x frames_x encode_x_wmm decode_x_wmm"; next }
$7 == "nan" { encode[$1] = $4; decode[$1] = $5; gsub(/nan/, "-"); print $0, "- - - - -"; next }
{
  classic = $1 ~ /alphabetic|balanced/ ? "classic-alphabetic" : "classic-canonical"
  printf "%s %.2f %.2f %.2f", $0, encode[classic] / $4, decode[classic] / $5, decode[classic] / $7
  printf " %.1f %.1f\n", encode["paper-wmm"] / $4, decode["paper-wmm"] / $5
}
