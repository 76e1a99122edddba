import { stepsBetween, type Packet } from './rtp'

const REPORT_MS = 1000
const RECEIVER_REPORT = 201

/** Tells a sender how much of their sound is lost, without which Opus adds no protection. */
export class Reception {
  private highest: number | undefined
  private expected = 0
  private received = 0
  private lost = 0
  private reportedAt = 0

  /** Returns an RTCP receiver report when one is due. */
  count({ sequence, ssrc }: Packet, now: number): Buffer | null {
    const before = this.highest ?? sequence - 1
    const steps = Math.max(0, stepsBetween(before, sequence))
    this.highest = before + steps
    this.expected += steps
    this.received += 1
    if (now - this.reportedAt < REPORT_MS) return null

    const missing = Math.max(0, this.expected - this.received)
    this.lost = Math.min(this.lost + missing, 0x7fffff)
    const report = Buffer.alloc(32)
    report.set([0x81, RECEIVER_REPORT, 0, 7, 0, 0, 0, 1])
    report.writeUInt32BE(ssrc, 8)
    report[12] = missing && Math.floor((256 * missing) / this.expected)
    report.writeUIntBE(this.lost, 13, 3)
    report.writeUInt32BE(this.highest >>> 0, 16)
    this.expected = this.received = 0
    this.reportedAt = now
    return report
  }
}
