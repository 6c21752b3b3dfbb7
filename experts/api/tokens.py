from typing import Any

from django.shortcuts import get_object_or_404
from django.urls import path
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from analyses.web.api import ApiView
from experts.authentication import signed_in
from experts.models import ApiToken
from experts.services.tokens import DEFAULT_DAYS, MAX_DAYS, issue_token, revoke_token


class TokenSerializer(serializers.ModelSerializer[ApiToken]):
    class Meta:
        model = ApiToken
        fields = ["id", "name", "prefix", "created_at", "expires_at", "last_used_at"]


class IssuedTokenSerializer(TokenSerializer):
    token = serializers.CharField(read_only=True, help_text="Shown only this once.")

    class Meta(TokenSerializer.Meta):
        fields = [*TokenSerializer.Meta.fields, "token"]


class NewTokenSerializer(serializers.Serializer[Any]):
    name = serializers.CharField(max_length=100)
    days = serializers.IntegerField(
        min_value=1, max_value=MAX_DAYS, default=DEFAULT_DAYS, allow_null=True, help_text="Its life; null for no end."
    )


class Tokens(ApiView):
    serializer_class = TokenSerializer

    @extend_schema(responses=TokenSerializer(many=True))
    def get(self, request: Request) -> Response:
        return self.reply_page(signed_in(request).tokens.all())

    @extend_schema(request=NewTokenSerializer, responses={201: IssuedTokenSerializer})
    def post(self, request: Request) -> Response:
        token, secret = issue_token(signed_in(request), **self.validated(NewTokenSerializer))
        return Response({**TokenSerializer(token).data, "token": secret}, status=201)


class OneToken(ApiView):
    serializer_class = TokenSerializer

    def delete(self, request: Request, token_id: int) -> Response:
        revoke_token(get_object_or_404(signed_in(request).tokens, pk=token_id))
        return Response(status=204)


urlpatterns = [
    path("tokens/", Tokens.as_view(), name="tokens"),
    path("tokens/<int:token_id>/", OneToken.as_view(), name="token"),
]
