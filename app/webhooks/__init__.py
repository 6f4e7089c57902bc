"""This package signs and sends the webhooks that announce the end of a job or a study.

Their headers and signatures follow the Standard Webhooks specification.
"""
